// Completion of the host's API and of the names that the samples really hold.

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { query } from '../../backend';
import { currentProject } from '../../state/workspace';
import { enclosingNames } from './enclosing';

const WORD = /^[\p{L}\p{N}_$]*$/u;
const NAME = /^[\p{L}\p{N}_$.[\],?-]*$/u;
const NAME_BEFORE = /[\p{L}_$.][\p{L}\p{N}_$.[\],?-]*$/u;

/** What stands before the cursor: `app.parameter.fo` is the word `fo`, a member of `parameter`. */
export function wordBefore(line: string) {
  const [, owner, dot, word = ''] =
    /(?:([\p{L}\p{N}_$]*)(?:\[[^\]]*\])*\)?\??(\.))?([\p{L}_$][\p{L}\p{N}_$]*)?$/u.exec(line) ?? [];
  const isMember = dot !== undefined && !/^\d+$/.test(owner ?? '');
  return { word, owner: isMember ? (owner ?? '') : null };
}

async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  const about = currentProject()?.about;
  const node = syntaxTree(state).resolveInner(pos, -1).name;
  if (!about || /comment/i.test(node)) return null;
  const line = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 200), pos);
  // In a string, and in a language of keywords, a name may hold dots and is completed whole.
  const inString = node === 'String';
  const whole = inString || about.keywords.length > 0;
  const { word, owner } = whole
    ? { word: NAME_BEFORE.exec(line.split(/['"]/).at(-1) ?? '')?.[0] ?? '', owner: inString ? '' : null }
    : wordBefore(line);
  const isKey = !inString || /(\[|\(|=|case)\s*['"][^'"\s]*$/.test(line);
  if (!explicit && (!isKey || (word === '' && (whole || owner === null)))) return null;
  const offered = await query({ kind: 'completions', owner, within: enclosingNames(state, pos) });
  const options = offered
    .filter(({ label }) => whole || WORD.test(label) || (owner === null && !label.startsWith('.')))
    .map(
      ({ label, detail, likely, own }): Completion => ({ label, detail, boost: own ? 99 : likely ? 50 : 0 }),
    );
  const keywords = about.keywords.filter((label) => !offered.some((offer) => offer.label === label));
  options.push(...keywords.map((label) => ({ label, detail: 'keyword' })));
  return { from: pos - word.length, options, validFor: whole ? NAME : WORD };
}

const languageData = [{ autocomplete: complete }];

export const completion = EditorState.languageData.of(() => languageData);
