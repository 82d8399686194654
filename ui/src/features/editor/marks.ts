// What a run says about the lines of a file, drawn onto the text.

import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Marks } from '../../backend';

/** The engine counts characters from 1, and CodeMirror counts UTF-16 units from 0. Column 0 is the line's text. */
export function offsetOf(text: Text, line: number, column: number) {
  const { from, text: content } = text.line(Math.max(1, Math.min(line, text.lines)));
  if (column === 0) return from + content.length - content.trimStart().length;
  return from + [...content].slice(0, column - 1).join('').length;
}

export function showMarks(view: EditorView, { findings }: Marks) {
  const { doc } = view.state;
  const diagnostics = findings.map(({ finding, count }): Diagnostic => {
    const { line = 1, column = 0 } = finding.location ?? {};
    const from = offsetOf(doc, line, column);
    const rest = doc.sliceString(from, doc.lineAt(from).to);
    const length = column ? (/^(?:[\w$.]+|.)/u.exec(rest)?.[0].length ?? 0) : rest.length;
    const source = count > 1 ? `${finding.code} · ${count} times` : finding.code;
    const severity = finding.severity === 'note' ? 'info' : finding.severity;
    return { from, to: from + length, severity, message: finding.message, source };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
