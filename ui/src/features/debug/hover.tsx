// The card with a value, which opens under the pointer, at the cursor, or on a pin.

import { syntaxTree } from '@codemirror/language';
import { type EditorState, StateEffect, StateField } from '@codemirror/state';
import { type EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from '@codemirror/view';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { query } from '../../backend';
import { usePlace } from '../../state/place';
import { locationOf } from '../editor/offset';
import { usePasses } from './passes';
import { type CardSubject, ValueCard } from './ValueCard';

const NAMES = [
  'VariableName',
  'VariableDefinition',
  'PropertyName',
  'PropertyDefinition',
  'PrivatePropertyName',
];

function cardAt(pos: number, end: number, subject: CardSubject): Tooltip {
  function create(view: EditorView) {
    const dom = document.createElement('div');
    const root = createRoot(dom);
    flushSync(() => root.render(<ValueCard {...subject} />));
    const resizing = new ResizeObserver(() => view.requestMeasure());
    resizing.observe(dom);
    function destroy() {
      resizing.disconnect();
      // React may be drawing the editor's pane just now.
      queueMicrotask(() => root.unmount());
    }
    return { dom, destroy };
  }
  return { pos, end, create };
}

function nameAt(state: EditorState, pos: number, sides: (1 | -1)[]) {
  const nodes = sides.map((side) => syntaxTree(state).resolveInner(pos, side));
  return nodes.find(({ name }) => NAMES.includes(name));
}

async function cardOfName({ state }: EditorView, pos: number, sides: (1 | -1)[]) {
  const { file, selection } = usePlace.getState();
  const name = nameAt(state, pos, sides);
  if (!name || file === null || !selection) return null;
  const target = { name: locationOf(file, state.doc, name.from) };
  const [first] = (await query({ kind: 'values', selection, target, ...usePasses.getState() })) ?? [];
  return first ? cardAt(name.from, name.to, { selection, target, first }) : null;
}

const setCard = StateEffect.define<Tooltip | null>();

/** The card that stays until the text or the cursor changes. */
const heldCard = StateField.define<Tooltip | null>({
  create: () => null,
  update(card, { effects, docChanged, selection }) {
    const set = effects.find((effect) => effect.is(setCard));
    return set ? set.value : docChanged || selection ? null : card;
  },
  provide: (field) => showTooltip.from(field),
});

export function showCard(view: EditorView, pos: number, subject: CardSubject) {
  view.dispatch({ effects: setCard.of(cardAt(pos, pos, subject)) });
}

export function hideCard(view: EditorView) {
  if (!view.state.field(heldCard, false)) return false;
  view.dispatch({ effects: setCard.of(null) });
  return true;
}

/** False where the cursor is on no name whose value can be told. */
export async function showCardAtCursor(view: EditorView) {
  const { doc, selection } = view.state;
  const card = await cardOfName(view, selection.main.head, [1, -1]);
  if (card && view.state.doc === doc) view.dispatch({ effects: setCard.of(card) });
  return card !== null;
}

export const valueCards = [
  hoverTooltip(
    (view, pos, side) =>
      view.state.field(heldCard) ? null : cardOfName(view, pos, [side]).catch(() => null),
    {
      hideOnChange: true,
    },
  ),
  heldCard,
  keymap.of([{ key: 'Escape', run: hideCard }]),
];
