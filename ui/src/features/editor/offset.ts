import type { Text } from '@codemirror/state';
import type { Location } from '../../backend';

/** The engine counts characters from 1, and CodeMirror counts UTF-16 units from 0. Column 0 is the line's text. */
export function offsetOf(text: Text, line: number, column: number) {
  const { from, text: content } = text.line(Math.max(1, Math.min(line, text.lines)));
  if (column === 0) return from + content.length - content.trimStart().length;
  return from + [...content].slice(0, column - 1).join('').length;
}

export function locationOf(file: string, text: Text, offset: number): Location {
  const { number, from } = text.lineAt(offset);
  return { file, line: number, column: [...text.sliceString(from, offset)].length + 1 };
}
