import { FileArchive, FolderOpen, FolderPlus, LogOut, TextCursorInput, X } from 'lucide-react';
import { act, destroyWindow, pickPaths } from '../../backend';
import { askText } from '../../design/dialogs';
import { showOverlay } from '../../design/overlay';
import type { Command } from '../../state/commands';
import { currentProject } from '../../state/workspace';
import { settleUnsaved } from '../editor/commands';
import { settleWriting } from '../migrate/dialogs';
import { NewBundle } from './NewBundle';

export const openBundle = (path: string) => act({ kind: 'open', path, inputs: [] });

async function pickBundle(directory: boolean) {
  const [path] = await pickPaths({ title: 'Open a bundle', directory });
  if (path) await openBundle(path);
}

/** With a dialect, offers a copy of its sample. Without, offers an empty bundle of any dialect. */
export const startBundle = (sampleOf?: string) =>
  showOverlay((close) => <NewBundle sampleOf={sampleOf} close={close} />);

export const bundleCommands = {
  openFolder: {
    title: 'Open bundle folder…',
    icon: FolderOpen,
    shortcut: 'Mod+O',
    run: () => pickBundle(true),
  },
  openFile: {
    title: 'Open archive or script…',
    icon: FileArchive,
    shortcut: 'Mod+Shift+O',
    run: () => pickBundle(false),
  },
  openPath: {
    title: 'Open by path…',
    icon: TextCursorInput,
    shortcut: 'Mod+L',
    run: () =>
      askText({
        title: 'Open a bundle',
        label: 'Path of a folder, archive or script',
        confirm: 'Open',
        onSubmit: openBundle,
      }),
  },
  create: { title: 'New bundle…', icon: FolderPlus, shortcut: 'Mod+Shift+N', run: () => startBundle() },
} satisfies Record<string, Command>;

export const closeCommands = {
  close: {
    title: 'Close bundle',
    icon: X,
    shortcut: 'Mod+Shift+W',
    when: () => currentProject() !== null,
    run: async () => (await settleUnsaved()) && act({ kind: 'close' }),
  },
  quit: {
    title: 'Quit',
    icon: LogOut,
    shortcut: 'Mod+Q',
    run: async () => (await settleWriting()) && (await settleUnsaved()) && destroyWindow(),
  },
} satisfies Record<string, Command>;
