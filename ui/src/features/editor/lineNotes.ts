// Notes after the end of a line. They take no room in it, so they never make it wrap.

import { RangeSet, RangeValue, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, EditorView, WidgetType } from '@codemirror/view';

export interface LineNote {
  line: number;
  /** Two notes with the same key look alike. */
  key: string;
  draw: (view: EditorView) => HTMLElement;
}

export function element(tag: string, className: string, ...children: (Node | string)[]) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** A press on it leaves the editor its focus and its cursor. */
export function pressable(dom: HTMLElement, title: string, press: () => void) {
  dom.title = title;
  dom.onmousedown = (event) => {
    event.preventDefault();
    press();
  };
  return dom;
}

class Placed extends RangeValue {
  override startSide = 1;
  override endSide = 1;
  override point = true;

  constructor(readonly note: LineNote) {
    super();
  }
}

/** Notes that move with the text until the next run replaces them. */
function layer() {
  const set = StateEffect.define<RangeSet<Placed>>();
  const field = StateField.define<RangeSet<Placed>>({
    create: () => RangeSet.empty,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(set))?.value ?? old.map(changes),
  });
  function of(text: Text, notes: LineNote[]) {
    const within = notes.filter(({ line }) => line <= text.lines);
    return set.of(
      RangeSet.of(
        within.map((note) => new Placed(note).range(text.line(note.line).to)),
        true,
      ),
    );
  }
  return { field, of };
}

export const [pinNotes, assignmentNotes, unreachedNotes] = [layer(), layer(), layer()];

class Notes extends WidgetType {
  constructor(readonly notes: LineNote[]) {
    super();
  }

  eq({ notes }: Notes) {
    return notes.length === this.notes.length && notes.every(({ key }, at) => key === this.notes[at]?.key);
  }

  toDOM(view: EditorView) {
    return element('span', '', element('span', 'line-notes', ...this.notes.map(({ draw }) => draw(view))));
  }
}

const fields = [pinNotes.field, assignmentNotes.field, unreachedNotes.field];

export const lineNotes = [
  fields,
  EditorView.decorations.compute([...fields, 'doc'], (state) => {
    const byEnd = new Map<number, LineNote[]>();
    for (const field of fields) {
      state.field(field).between(0, state.doc.length, (at, _, { note }) => {
        const end = state.doc.lineAt(at).to;
        byEnd.set(end, [...(byEnd.get(end) ?? []), note]);
      });
    }
    const widgets = [...byEnd].map(([end, notes]) =>
      Decoration.widget({ widget: new Notes(notes), side: 1 }).range(end),
    );
    return Decoration.set(widgets, true);
  }),
];
