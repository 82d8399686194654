// The values that `//?` pins to their lines.

import type { EditorView } from '@codemirror/view';
import { useEffect } from 'react';
import { create } from 'zustand';
import type { Selection, Sighting } from '../../backend';
import { formatCount } from '../../design/format';
import { useQuery } from '../../state/useQuery';
import { useRun } from '../../state/workspace';
import { element, type LineNote, pinNotes, pressable } from '../editor/lineNotes';
import { showCard } from './hover';
import { passWord, turnPass, usePasses } from './passes';
import type { CardSubject } from './ValueCard';
import './debug.css';

/** Whether the text in the editor has a `//?`. Without one, the scripts need not run again. */
export const useHasPins = create<boolean>(() => false);

export const lookForPins = (text: string) => useHasPins.setState(text.includes('//?'));

function noteOf(subject: CardSubject): LineNote {
  const { line, expression, repeat, value } = subject.first;
  function draw(view: EditorView) {
    const dom = element('span', 'pin');
    if (expression === '') return element('span', 'pin faint', 'follows no expression');
    if (repeat && repeat.passes > 1) {
      dom.append(
        pressable(element('span', 'pin-turn', '‹'), `Previous ${passWord(repeat)}`, () =>
          turnPass(repeat, -1),
        ),
        element('span', 'pin-pass', `${formatCount(repeat.pass)}/${formatCount(repeat.passes)}`),
        pressable(element('span', 'pin-turn', '›'), `Next ${passWord(repeat)}`, () => turnPass(repeat, 1)),
      );
    }
    const open = () => showCard(view, view.posAtDOM(dom), subject);
    dom.append(
      pressable(
        element('span', 'pin-value', value?.text ?? 'not reached'),
        `${expression}. Click to unfold.`,
        open,
      ),
    );
    return dom;
  }
  return { line, key: JSON.stringify(subject), draw };
}

export function Pins({ view, file, selection }: { view: EditorView; file: string; selection: Selection }) {
  const { passes } = usePasses();
  const { answer } = useQuery({ kind: 'values', selection, target: { pins: { file } }, passes });
  // Typing may have taken away a pin that the next run finds again with the same value.
  const endedPass = useRun((run) => (run.phase === 'done' ? run.pass : 0));
  useEffect(() => {
    const notes = (answer ?? []).map((first: Sighting) =>
      noteOf({ selection, target: { pins: { file } }, first }),
    );
    view.dispatch({ effects: pinNotes.of(view.state.doc, notes) });
  }, [view, file, selection, answer, endedPass]);
  useEffect(() => () => view.dispatch({ effects: pinNotes.of(view.state.doc, []) }), [view]);
  return null;
}
