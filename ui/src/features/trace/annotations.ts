// What a traced run saw, drawn into the editor: the values of each assignment, and the branches that never ran.

import { type Range, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import type { LineValues, Stretch } from '../../backend';
import { counted, formatCount } from '../../design/format';
import { offsetOf } from '../editor/offset';
import { showChangesOfCursor } from './line';
import './trace.css';

function element(tag: string, className: string, ...children: (Node | string)[]) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

class Values extends WidgetType {
  constructor(readonly assignment: LineValues) {
    super();
  }

  eq({ assignment }: Values) {
    return JSON.stringify({ ...assignment, line: 0 }) === JSON.stringify({ ...this.assignment, line: 0 });
  }

  toDOM(view: EditorView) {
    const { before, after, here, total } = this.assignment;
    const dom = element('span', 'assignment');
    if (here > 0) {
      if (before !== null && before !== after) dom.append(element('del', '', before), ' → ');
      dom.append(after === null ? 'deleted' : element(before === after ? 'span' : 'ins', '', after), ' ');
    }
    dom.append(`×${formatCount(total ?? here)}`);
    const everywhere = total === null ? '' : `, and ${counted(total, 'time')} in all samples`;
    dom.title = `Ran ${counted(here, 'time')} for the selection${everywhere}. Click for the changes that it made.`;
    dom.onmousedown = (event) => {
      event.preventDefault();
      view.dispatch({ selection: { anchor: view.posAtDOM(dom) } });
      showChangesOfCursor();
    };
    return dom;
  }
}

class Unreached extends WidgetType {
  eq = () => true;

  toDOM() {
    const dom = element('span', 'unreached-note', 'not reached');
    dom.title = "No sample runs this branch, so it would first run on a user's data.";
    return dom;
  }
}

/** Decorations that move with the text until the next run replaces them. */
function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(set))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { field, of: (ranges: Range<Decoration>[]) => set.of(Decoration.set(ranges, true)) };
}

const [values, unreached] = [layer(), layer()];

export const annotations = [values.field, unreached.field];

export function drawAssignments(text: Text, assignments: LineValues[]) {
  const within = assignments.filter(({ line }) => line <= text.lines);
  return values.of(
    within.map((values) =>
      Decoration.widget({ widget: new Values(values), side: 1 }).range(text.line(values.line).to),
    ),
  );
}

const inline = Decoration.mark({ class: 'unreached inline' });
const block = Decoration.mark({ class: 'unreached' });
const wholeLine = Decoration.line({ class: 'unreached-line' });
const note = Decoration.widget({ widget: new Unreached(), side: 2 });

/** Part of a line is underlined. Many lines get a stripe beside them, which leaves them easy to read. */
function marksOf(text: Text, from: number, to: number) {
  const [first, last] = [text.lineAt(from).number, text.lineAt(to).number];
  if (first === last) return [inline.range(from, to)];
  const lines = Array.from({ length: last - first + 1 }, (_, at) =>
    wholeLine.range(text.line(first + at).from),
  );
  return [block.range(from, to), ...lines];
}

export function drawUnreached(text: Text, stretches: Stretch[]) {
  const ranges = stretches.map(({ from, to }) => ({
    from: offsetOf(text, ...from),
    to: offsetOf(text, ...to),
  }));
  const marks = ranges.filter(({ from, to }) => from < to).flatMap(({ from, to }) => marksOf(text, from, to));
  const ends = new Set(ranges.map(({ from }) => text.lineAt(from).to));
  return unreached.of([...marks, ...[...ends].map((end) => note.range(end))]);
}

/** Goes to the next branch that no sample reaches, and from the last to the first. */
export function goToUnreached(view: EditorView) {
  const starts: number[] = [];
  view.state.field(unreached.field).between(0, view.state.doc.length, (from, to) => {
    if (from < to) starts.push(from);
  });
  const anchor = starts.find((start) => start > view.state.selection.main.head) ?? starts[0];
  if (anchor === undefined) return false;
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
  view.focus();
  return true;
}
