// Hands the file at the cursor to the user's own editor.

import { query } from '../../backend';
import { askText } from '../../design/dialogs';
import { prefer } from '../../state/preferences';
import { actInBundle, currentOpening } from '../../state/workspace';
import { editor } from './Editor';
import { locationOf } from './offset';

export async function askEditorCommand() {
  await askText({
    title: 'The command for your editor',
    label: 'Command',
    hint: 'The place is put in for {file}, {line} and {column}. Leave it empty to use an editor that is installed.',
    value: (await query({ kind: 'editorCommand' })) ?? '',
    placeholder: 'code --goto {file}:{line}:{column}',
    optional: true,
    confirm: 'Use',
    onSubmit: (editorCommand) => prefer({ editorCommand }),
  });
}

export async function openOutside(path: string) {
  const opening = currentOpening();
  const at = locationOf(path, editor.state.doc, editor.state.selection.main.head);
  const hasCommand = async () => (await query({ kind: 'editorCommand' })) !== null;
  if (!(await hasCommand())) await askEditorCommand();
  if (await hasCommand()) await actInBundle({ kind: 'openOutside', at }, opening);
}
