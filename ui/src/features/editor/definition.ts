// From a name to where the bundle defines it.

import { EditorView } from '@codemirror/view';
import { query } from '../../backend';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { showLine, usePlace } from '../../state/place';
import { locationOf } from './offset';

export async function goToDefinition({ state }: EditorView, offset = state.selection.main.head) {
  const { file } = usePlace.getState();
  if (file === null) return;
  const at = locationOf(file, state.doc, state.wordAt(offset)?.from ?? offset);
  const found = await query({ kind: 'definition', at });
  if (found) showLine(found, true);
  else toast("The bundle's own files do not define this");
}

export const definitionOnClick = [
  EditorView.clickAddsSelectionRange.of((event) => event.altKey),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const offset = event.button === 0 && (event.ctrlKey || event.metaKey) ? view.posAtCoords(event) : null;
      if (offset !== null) void attempt(() => goToDefinition(view, offset));
      return offset !== null;
    },
  }),
];
