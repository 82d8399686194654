// Where the cursor and the scroll position are in each file, so that they come back after a restart.

import { EditorSelection } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { moveTo, usePlace } from '../../state/place';
import { currentOpening } from '../../state/workspace';

const STORE_DELAY_MS = 700;

let unstored: (() => void) | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Stores at once what would otherwise be stored in a moment. */
export function storeCursor() {
  clearTimeout(timer);
  unstored?.();
  unstored = undefined;
}

/** Call `storeCursor` before the editor shows another file. */
export function rememberCursor(opening: number, path: string) {
  function note(view: EditorView) {
    unstored = () => {
      if (opening !== currentOpening()) return;
      const { cursors } = usePlace.getState();
      const { anchor, head } = view.state.selection.main;
      const isInView = view.dom.offsetHeight > 0;
      const top = isInView
        ? view.lineBlockAtHeight(view.scrollDOM.scrollTop).from
        : (cursors[path]?.top ?? 0);
      moveTo({ cursors: { ...cursors, [path]: { anchor, head, top } } });
    };
    clearTimeout(timer);
    timer = setTimeout(storeCursor, STORE_DELAY_MS);
  }
  return [
    EditorView.updateListener.of(
      ({ view, selectionSet, docChanged }) => (selectionSet || docChanged) && note(view),
    ),
    EditorView.domEventObservers({ scroll: (_, view) => note(view) }),
  ];
}

/** The file may have become shorter since. */
export function storedCursor(path: string, length: number) {
  const { anchor = 0, head = 0, top = 0 } = usePlace.getState().cursors?.[path] ?? {};
  return {
    selection: EditorSelection.single(Math.min(anchor, length), Math.min(head, length)),
    scroll: top > 0 ? EditorView.scrollIntoView(Math.min(top, length), { y: 'start' }) : undefined,
  };
}
