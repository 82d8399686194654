import { FilePlus, Pencil, Trash2, WandSparkles } from 'lucide-react';
import { type FileEntry, query } from '../../backend';
import { askChoice, askText } from '../../design/dialogs';
import { fileName, folderOf } from '../../design/format';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { showLine, usePlace } from '../../state/place';
import { authoring } from '../../state/view';
import { actInBundle, currentOpening, currentProject } from '../../state/workspace';
import { replaceTab, settleUnsaved } from '../editor/commands';

/** Scripts inside an archive can be read but not changed. */
export const canChangeScripts = () => authoring() && currentProject()?.writable === true;

/** A bare name stays in the folder of `neighbour`. One that begins with `./` is at the top of the bundle. */
function pathBeside(neighbour: string, typed: string) {
  const folder = /[\\/]/.test(typed) ? '' : folderOf(neighbour);
  return folder ? `${folder}/${typed}` : typed.replace(/^\.\//, '');
}

export function renameScript(path: string) {
  const opening = currentOpening();
  return askText({
    title: `Rename ${fileName(path)}`,
    label: 'Path in the bundle',
    hint: 'A name alone keeps it in its folder. Scripts that import it are not changed.',
    value: path,
    confirm: 'Rename',
    async onSubmit(typed) {
      const to = pathBeside(path, typed);
      if (to === path || !(await settleUnsaved(to))) return;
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
  const suggested = currentProject()?.about?.nextScript ?? '';
  let made: string | undefined;
  await askText({
    title: 'New script',
    label: 'Path in the bundle',
    value: suggested,
    confirm: 'Create',
    async onSubmit(typed) {
      const path = pathBeside(suggested, typed);
      if (!(await settleUnsaved(path))) return;
      await actInBundle({ kind: 'createScript', path }, opening);
      made = path;
    },
  });
  if (made !== undefined) showLine({ file: made, line: 1 }, true);
}

/** The draft arrives as unsaved text, so the diff shows what it does before anything is written. */
async function draftScript() {
  const opening = currentOpening();
  const { path, text, basis, replaces, others } = await query({ kind: 'proposal' });
  const question = {
    title: `Replace the text of ${fileName(path)}?`,
    message:
      'The draft cannot continue this script, so it would take its place in the editor. Undo brings your text back.',
    confirm: 'Replace',
  };
  if (replaces && !(await askChoice(question))) return;
  await actInBundle({ kind: 'takeProposal', path, text, basis }, opening);
  for (const other of others) {
    await actInBundle(
      { kind: 'takeProposal', path: other.path, text: other.text, basis: other.basis },
      opening,
    );
    showLine({ file: other.path, line: 1 });
  }
  showLine({ file: path, line: 1 }, true);
  toast(
    `The draft is in ${[path, ...others.map((other) => other.path)].map(fileName).join(' and ')}, not yet saved`,
  );
}

export const isOwnScript = ({ kind }: FileEntry) => kind === 'script' || kind === 'unused';

const shownScript = () =>
  currentProject()?.files.find((file) => isOwnScript(file) && file.path === usePlace.getState().file)?.path;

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
