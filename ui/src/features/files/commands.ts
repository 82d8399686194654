import { FilePlus, Pencil, Trash2, WandSparkles } from 'lucide-react';
import { query } from '../../backend';
import { askChoice, askText } from '../../design/dialogs';
import { fileName } from '../../design/format';
import { focusPane } from '../../design/Pane';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { showFile, usePlace } from '../../state/place';
import { authoring } from '../../state/view';
import { actInBundle, currentOpening, currentProject } from '../../state/workspace';
import { replaceTab, settleUnsaved } from '../editor/commands';

/** Scripts inside an archive can be read but not changed. */
export const canChangeScripts = () => authoring() && currentProject()?.writable === true;

export function renameScript(path: string) {
  const opening = currentOpening();
  return askText({
    title: `Rename ${fileName(path)}`,
    label: 'Path in the bundle',
    hint: 'Scripts that import it are not changed.',
    value: path,
    confirm: 'Rename',
    async onSubmit(to) {
      await actInBundle({ kind: 'renameScript', path, to }, opening);
      replaceTab(path, to);
    },
  });
}

export async function deleteScript(path: string) {
  const opening = currentOpening();
  const title = `Delete ${fileName(path)}?`;
  const message = `${path} is deleted from the bundle's folder, with any unsaved text. This cannot be undone.`;
  if (!(await askChoice({ title, message, confirm: 'Delete' }))) return;
  await actInBundle({ kind: 'deleteScript', path }, opening);
  replaceTab(path);
}

async function createScript() {
  const opening = currentOpening();
  await askText({
    title: 'New script',
    label: 'Path in the bundle',
    value: currentProject()?.about?.nextScript ?? '',
    confirm: 'Create',
    async onSubmit(path) {
      await actInBundle({ kind: 'createScript', path }, opening);
      showFile(path);
    },
  });
  focusPane('editor');
}

/** The draft arrives as unsaved text, so the diff shows what it does before anything is written. */
async function draftScript() {
  const opening = currentOpening();
  const { path, text } = await query({ kind: 'draft' });
  if (!(await settleUnsaved(path))) return;
  await actInBundle({ kind: 'propose', path, text }, opening);
  showFile(path);
  focusPane('editor');
  toast(`The draft is in ${fileName(path)}, not yet saved`);
}

const shownScript = () =>
  currentProject()?.files.find(({ path, kind }) => kind === 'script' && path === usePlace.getState().file)
    ?.path;

const onShownScript = (run: (path: string) => unknown) => ({
  when: () => canChangeScripts() && shownScript() !== undefined,
  run: () => run(shownScript() ?? ''),
});

export const scriptCommands = {
  create: {
    title: 'New script…',
    icon: FilePlus,
    shortcut: 'Mod+N',
    when: canChangeScripts,
    run: createScript,
  },
  rename: { title: 'Rename script…', icon: Pencil, shortcut: 'F2', ...onShownScript(renameScript) },
  delete: { title: 'Delete script…', icon: Trash2, ...onShownScript(deleteScript) },
  draft: {
    title: 'Draft a script from the schemas',
    icon: WandSparkles,
    when: canChangeScripts,
    run: draftScript,
  },
} satisfies Record<string, Command>;
