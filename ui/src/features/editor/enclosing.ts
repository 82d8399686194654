// Which element the code at the cursor is for, as far as the text tells.

import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';

type SyntaxNode = ReturnType<typeof syntaxTree>['topNode'];

/** The node that names what `node` is for: a key, a function's name, a condition or a case. */
function labelOf(node: SyntaxNode) {
  if (node.name === 'Property' || node.name === 'AssignmentExpression') {
    return node.getChild('PropertyDefinition') ?? node.firstChild;
  }
  if (node.name === 'IfStatement') return node.getChild('ParenthesizedExpression');
  if (node.parent?.name !== 'SwitchBody')
    return node.getChild('VariableDefinition') ?? node.getChild('PropertyDefinition');
  let label = node.prevSibling;
  while (label && !label.name.endsWith('Label')) label = label.prevSibling;
  return label;
}

/** The keys under which a function is exported, as `pick_cycle` in `{ pick_cycle: pickCycle }`. */
function keysOf({ doc }: EditorState, name: string) {
  const pairs = [...doc.toString().matchAll(/([\w$-]+)['"]?\s*:\s*([\w$]+)/g)];
  return pairs.filter((pair) => pair[2] === name).map((pair) => pair[1] ?? '');
}

/** The names of the functions around a place, and the texts that their conditions test for. Innermost first. */
export function enclosingNames(state: EditorState, pos: number) {
  const names: string[] = [];
  for (let node: SyntaxNode | null = syntaxTree(state).resolveInner(pos, -1); node; node = node.parent) {
    const label = labelOf(node);
    if (!label || label.to >= pos) continue;
    const text = state.sliceDoc(label.from, label.to);
    const quoted = [...text.matchAll(/(['"])(.*?)\1/g)].map((match) => match[2] ?? '');
    names.push(...(quoted.length > 0 ? quoted : [text, ...keysOf(state, text)]));
  }
  return names;
}
