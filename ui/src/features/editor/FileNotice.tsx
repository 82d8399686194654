// Says what has become of the shown file on disk, or that the host does not run it.

import type { BundleAction } from '../../backend';
import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { fileName } from '../../design/format';
import { attempt, buttonFor } from '../../state/commands';
import { actInBundle, useProject } from '../../state/workspace';
import { scriptCommands } from '../files/commands';
import { closeTab } from './commands';

export function FileNotice({ path }: { path: string }) {
  const project = useProject();
  const trouble = project?.buffers.find((buffer) => buffer.path === path)?.trouble;
  const name = fileName(path);
  const button = (
    title: string,
    ...kinds: Extract<BundleAction['kind'], 'keepUnsaved' | 'revert' | 'save'>[]
  ) => (
    <Button onClick={() => attempt(() => Promise.all(kinds.map((kind) => actInBundle({ kind, path }))))}>
      {title}
    </Button>
  );
  const close = <Button onClick={() => attempt(() => closeTab(path))}>Close the tab</Button>;
  switch (trouble?.kind) {
    case 'changed':
      return (
        <Banner
          tone="warning"
          actions={
            <>
              {button('Keep mine', 'keepUnsaved')}
              {button("Take the disk's", 'revert')}
            </>
          }
        >
          {name} was changed on disk while you had unsaved text.
        </Banner>
      );
    case 'deleted':
      return (
        <Banner
          tone="warning"
          actions={
            <>
              {button('Put it back', 'keepUnsaved', 'save')}
              {close}
            </>
          }
        >
          {name} was deleted by another program. Its text is still here.
        </Banner>
      );
    case 'unreadable':
      return (
        <Banner
          tone="warning"
          actions={
            <>
              {button('Keep mine', 'keepUnsaved')}
              {close}
            </>
          }
        >
          {name} was changed on disk, and cannot be read now: {trouble.cause}. The text from before is still
          here.
        </Banner>
      );
  }
  if (!project?.files.some((file) => file.path === path && file.kind === 'unused')) return null;
  const example = project.about?.nextScript;
  return (
    <Banner tone="warning" actions={<Button {...buttonFor(scriptCommands.rename)}>Rename…</Button>}>
      {name} does not run: the host does not load it, and no script imports it.{' '}
      {example && `A script has a path such as ${example}.`}
    </Banner>
  );
}
