import { Folder } from 'lucide-react';
import type { MouseEvent } from 'react';
import { act } from '../../backend';
import { showMenu } from '../../design/menu';
import { useWorkspace } from '../../state/workspace';
import { bundleCommands, closeCommands } from './commands';

/** The other recent bundles, and the ways to open one. */
export function showBundles(event: MouseEvent) {
  const { recent, project } = useWorkspace.getState();
  const others = recent
    .filter(({ path }) => path !== project?.path)
    .map(({ name, path, version }) => ({
      title: `${name} ${version}`,
      icon: Folder,
      run: () => act({ kind: 'open', path, inputs: [] }),
    }));
  void showMenu(event, others.slice(0, 5), Object.values(bundleCommands), [closeCommands.close]);
}
