import { openSearchPanel } from '@codemirror/search';
import { ExternalLink, FolderSearch, Locate, Save, SaveAll, Search, Undo2, X } from 'lucide-react';
import { query } from '../../backend';
import { askChoice } from '../../design/dialogs';
import { fileName } from '../../design/format';
import type { Command } from '../../state/commands';
import { moveTo, showFile, usePlace } from '../../state/place';
import { authoring } from '../../state/view';
import { actInBundle, currentOpening, currentProject } from '../../state/workspace';
import { forgetBuffer } from './buffers';
import { storeCursor } from './cursors';
import { goToDefinition } from './definition';
import { editor } from './Editor';
import { showFileSearch } from './FileSearch';
import { askEditorCommand, openOutside } from './outside';

export const editing = () => authoring() && usePlace.getState().file !== null;

const onFile = (run: (path: string) => unknown) => () => {
  const { file } = usePlace.getState();
  return file !== null && run(file);
};

async function unsavedFiles() {
  const { project } = await query({ kind: 'workspace' });
  return (project?.buffers ?? []).filter((buffer) => buffer.unsaved).map((buffer) => buffer.path);
}

async function save(path: string, opening?: number) {
  await actInBundle({ kind: 'save', path }, opening).catch((error) => {
    showFile(path);
    throw error;
  });
}

/** Asks what to do with unsaved text, in one file or in all, and does it. False when the user cancels. */
export async function settleUnsaved(only?: string) {
  const opening = currentOpening();
  storeCursor();
  const paths = (await unsavedFiles()).filter((path) => only === undefined || path === only);
  if (paths.length === 0) return true;
  const answer = await askChoice({
    title: 'Save your changes?',
    message: `${paths.map(fileName).join(', ')} ${paths.length === 1 ? 'has' : 'have'} text that is not saved.`,
    confirm: 'Save',
    otherwise: "Don't save",
  });
  if (!answer) return false;
  for (const path of paths)
    await (answer === 'confirm' ? save(path, opening) : actInBundle({ kind: 'revert', path }, opening));
  return true;
}

/** Takes a tab away, or puts another file in its place. */
export function replaceTab(path: string, by?: string) {
  const { tabs, file } = usePlace.getState();
  const rest = [...new Set((tabs ?? []).flatMap((tab) => (tab === path ? (by ?? []) : tab)))];
  const neighbour = rest[Math.min(tabs?.indexOf(path) ?? 0, rest.length - 1)] ?? null;
  moveTo({ tabs: rest, file: file === path ? (by ?? neighbour) : file });
  forgetBuffer(path);
  if (by !== undefined) forgetBuffer(by);
}

export async function closeTab(path: string) {
  if (await settleUnsaved(path)) replaceTab(path);
}

function turnTab(step: number) {
  const { tabs, file } = usePlace.getState();
  const next = tabs?.at((tabs.indexOf(file ?? '') + step) % tabs.length);
  if (next) showFile(next);
}

function searchFiles() {
  const { from, to } = editor.state.selection.main;
  const selected = editing() ? editor.state.sliceDoc(from, to) : '';
  return showFileSearch(selected.includes('\n') ? '' : selected);
}

export const fileCommands = {
  save: { title: 'Save', icon: Save, shortcut: 'Mod+S', when: editing, run: onFile(save) },
  saveAll: {
    title: 'Save all',
    icon: SaveAll,
    shortcut: 'Mod+Shift+S',
    when: () => currentProject() !== null,
    async run() {
      const opening = currentOpening();
      for (const path of await unsavedFiles()) await save(path, opening);
    },
  },
  // The editor's undo brings the text back, so this need not ask.
  revert: {
    title: 'Revert to the saved text',
    icon: Undo2,
    when: editing,
    run: onFile((path) => actInBundle({ kind: 'revert', path })),
  },
  close: { title: 'Close tab', icon: X, shortcut: 'Mod+W', when: editing, run: onFile(closeTab) },
} satisfies Record<string, Command>;

export const editorCommands = {
  find: {
    title: 'Find and replace',
    icon: Search,
    shortcut: 'Mod+F',
    when: editing,
    run: () => openSearchPanel(editor),
  },
  search: {
    title: 'Search in the files…',
    icon: FolderSearch,
    shortcut: 'Mod+Shift+F',
    when: authoring,
    run: searchFiles,
  },
  definition: {
    title: 'Go to definition',
    icon: Locate,
    shortcut: 'F12',
    when: editing,
    run: () => goToDefinition(editor),
  },
  outside: {
    title: 'Open in your editor',
    icon: ExternalLink,
    shortcut: 'Mod+E',
    when: editing,
    // That editor shows the file as it is on disk.
    run: onFile(async (path) => (await settleUnsaved(path)) && openOutside(path)),
  },
  editorCommand: { title: 'Set the command for your editor…', run: askEditorCommand },
  next: { title: 'Next tab', shortcut: 'Mod+PageDown', when: editing, run: () => turnTab(1) },
  previous: { title: 'Previous tab', shortcut: 'Mod+PageUp', when: editing, run: () => turnTab(-1) },
} satisfies Record<string, Command>;
