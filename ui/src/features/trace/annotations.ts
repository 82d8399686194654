// What a traced run saw, drawn into the editor: the values of each assignment, and the branches that never ran.

import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { LineValues, Stretch } from '../../backend';
import { counted, formatCount } from '../../design/format';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { assignmentNotes, element, type LineNote, pressable, unreachedNotes } from '../editor/lineNotes';
import { offsetOf } from '../editor/offset';
import { showChangesOfCursor } from './line';
import { findSample } from './reach';
import './trace.css';

function noteOfAssignment({ line, ...values }: LineValues): LineNote {
  const { before, after, here, total } = values;
  function draw(view: EditorView) {
    const dom = element('span', 'assignment');
    if (here > 0 && after === null) dom.append('deleted ', element('del', '', before ?? ''), ' ');
    if (here > 0 && after !== null) {
      if (before !== null && before !== after) dom.append(element('del', '', before), ' → ');
      dom.append(element(before === after ? 'span' : 'ins', '', after), ' ');
    }
    // The end of the pane may cut the values short.
    const whole = here > 0 ? `${dom.textContent?.trim()}\n` : '';
    dom.append(`×${formatCount(total ?? here)}`);
    const everywhere = total === null ? '' : `, and ${counted(total, 'time')} in all samples`;
    const title = `${whole}Ran ${counted(here, 'time')} for the selection${everywhere}. Click for the changes that it made.`;
    return pressable(dom, title, () => {
      view.dispatch({ selection: { anchor: view.posAtDOM(dom) } });
      showChangesOfCursor();
    });
  }
  return { line, key: JSON.stringify(values), draw };
}

function noteOfUnreached(line: number, isGuard: boolean): LineNote {
  const className = `unreached-note ${isGuard ? 'guard' : ''}`;
  const why = isGuard
    ? 'A routine guard, which no sample runs into.'
    : "No sample runs this branch, so it would first run on a user's data.";
  function draw(view: EditorView) {
    const dom = element('span', className, 'not reached');
    const press = () => attempt(() => findSampleFor(view, view.posAtDOM(dom)));
    return pressable(dom, `${why} Click to look for a sample that does.`, press);
  }
  return { line, key: className, draw };
}

/** For the first unreached branch that begins on the line of `offset`, or else for the one around it. */
export function findSampleFor({ state }: EditorView, offset: number) {
  const [line, starts] = [state.doc.lineAt(offset), [] as number[]];
  state.field(unreachedMarks).between(line.from, line.to, (from, to) => {
    if (from < to) starts.push(from);
  });
  const start = starts.find((from) => from >= line.from) ?? starts[0];
  if (start === undefined) return toast('No branch of this line is marked as not reached');
  const { number, from } = state.doc.lineAt(start);
  return findSample(number, [...state.sliceDoc(from, start)].length + 1);
}

const setUnreached = StateEffect.define<DecorationSet>();

/** The marks move with the text until the next run replaces them. */
export const unreachedMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setUnreached))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export const drawAssignments = (text: Text, assignments: LineValues[]) =>
  assignmentNotes.of(text, assignments.map(noteOfAssignment));

/** Part of a line is underlined. Many lines get a stripe beside them, which leaves them easy to read. */
function marksOf(text: Text, stretch: Stretch) {
  const [from, to] = [offsetOf(text, ...stretch.from), offsetOf(text, ...stretch.to)];
  const [first, last] = [text.lineAt(from).number, text.lineAt(to).number];
  const guard = stretch.guard ? 'guard' : '';
  if (from >= to) return [];
  if (first === last) return [Decoration.mark({ class: `unreached inline ${guard}` }).range(from, to)];
  const wholeLine = Decoration.line({ class: `unreached-line ${guard}` });
  const lines = Array.from({ length: last - first + 1 }, (_, at) =>
    wholeLine.range(text.line(first + at).from),
  );
  return [Decoration.mark({ class: `unreached ${guard}` }).range(from, to), ...lines];
}

export function drawUnreached(text: Text, stretches: Stretch[]) {
  const onlyGuards = new Map<number, boolean>();
  for (const { from, guard } of stretches)
    onlyGuards.set(from[0], guard && onlyGuards.get(from[0]) !== false);
  const notes = [...onlyGuards].map(([line, isGuard]) => noteOfUnreached(line, isGuard));
  const marks = stretches.flatMap((stretch) => marksOf(text, stretch));
  return [setUnreached.of(Decoration.set(marks, true)), unreachedNotes.of(text, notes)];
}

/** Goes to the next branch that no sample reaches, and from the last to the first. */
export function goToUnreached(view: EditorView) {
  const starts: number[] = [];
  view.state.field(unreachedMarks).between(0, view.state.doc.length, (from, to) => {
    if (from < to) starts.push(from);
  });
  const anchor = starts.find((start) => start > view.state.selection.main.head) ?? starts[0];
  if (anchor === undefined) return false;
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
  view.focus();
  return true;
}
