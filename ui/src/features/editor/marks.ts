// What a run says about the lines of a file, drawn onto the text.

import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Marks, Underline } from '../../backend';
import { attempt } from '../../state/commands';
import { explain, silenceItems } from '../problems/explain';
import { remedyActions } from '../remedies/actions';
import { drawAssignments, drawUnreached } from '../trace/annotations';
import { offsetOf } from './offset';

function diagnosticOf(text: Text, { finding, count }: Underline): Diagnostic {
  const { line = 1, column = 0 } = finding.location ?? {};
  const from = offsetOf(text, line, column);
  const rest = text.sliceString(from, text.lineAt(from).to);
  const length = column ? (/^(?:[\w$.]+|.)/u.exec(rest)?.[0].length ?? 0) : rest.length;
  return {
    from,
    to: from + length,
    severity: finding.severity === 'note' ? 'info' : finding.severity,
    message: finding.message,
    source: count > 1 ? `${finding.code} · ${count} times` : finding.code,
    actions: [
      ...remedyActions(finding.remedies).map(({ title, run }) => ({
        name: title,
        apply: () => attempt(run),
      })),
      { name: 'Explain', apply: () => explain(finding) },
      ...silenceItems(finding).map(({ title, run }) => ({ name: title, apply: () => attempt(run) })),
    ],
  };
}

/** Marks that the new run has not reported yet stay as they were, so that nothing flickers between two keystrokes. */
export function showMarks(view: EditorView, { findings, assignments, unreached }: Marks) {
  const { doc } = view.state;
  const effects = [
    ...(assignments ? [drawAssignments(doc, assignments)] : []),
    ...(unreached ? drawUnreached(doc, unreached) : []),
  ];
  const diagnostics = findings.map((underline) => diagnosticOf(doc, underline));
  view.dispatch(setDiagnostics(view.state, diagnostics), { effects });
}
