import { ChevronLeft, ChevronRight, Pin, ScanEye } from 'lucide-react';
import { query } from '../../backend';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { usePlace } from '../../state/place';
import { editing } from '../editor/commands';
import { editor } from '../editor/Editor';
import { showCardAtCursor } from './hover';
import { turnPass, usePasses } from './passes';

const cursorLine = () => editor.state.doc.lineAt(editor.state.selection.main.head);

function togglePin() {
  const { from, to, text } = cursorLine();
  const pin = / *\/\/\?\s*$/.exec(text);
  if (!editor.state.readOnly)
    editor.dispatch({ changes: pin ? { from: from + pin.index, to } : { from: to, insert: ' //?' } });
}

/** Turns the loop of the pin that is nearest to the cursor. */
async function turnNearestPin(step: number) {
  const { file, selection } = usePlace.getState();
  if (file === null || !selection) return;
  const pins = await query({
    kind: 'values',
    selection,
    target: { pins: { file } },
    ...usePasses.getState(),
  });
  const distance = (line: number) => Math.abs(line - cursorLine().number);
  const inLoops = (pins ?? []).filter(({ repeat }) => repeat && repeat.passes > 1);
  const repeat = inLoops.sort((first, second) => distance(first.line) - distance(second.line))[0]?.repeat;
  if (repeat) turnPass(repeat, step);
  else toast('No pinned value of this file is in a loop');
}

export const debugCommands = {
  value: {
    title: 'Show the value at the cursor',
    icon: ScanEye,
    shortcut: 'F4',
    when: editing,
    run: async () => (await showCardAtCursor(editor)) || toast('No value is known at the cursor'),
  },
  pin: {
    title: "Pin or unpin this line's value",
    icon: Pin,
    shortcut: 'Shift+F4',
    when: editing,
    run: togglePin,
  },
  nextPass: {
    title: 'Next pass of the loop',
    icon: ChevronRight,
    shortcut: 'Alt+]',
    when: editing,
    run: () => turnNearestPin(1),
  },
  previousPass: {
    title: 'Previous pass of the loop',
    icon: ChevronLeft,
    shortcut: 'Alt+[',
    when: editing,
    run: () => turnNearestPin(-1),
  },
} satisfies Record<string, Command>;
