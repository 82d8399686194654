// Which language a file is in. One that the editor has no grammar for is coloured by its keywords.

import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { StreamLanguage } from '@codemirror/language';
import type { Extension } from '@codemirror/state';

export function keywordLanguage(keywords: string[]) {
  const known = new Set(keywords);
  return StreamLanguage.define({
    languageData: { commentTokens: { line: '//' } },
    token(stream) {
      if (stream.match(/^\/\/.*/)) return 'comment';
      if (stream.match(/^(['"])(?:\\.|.)*?(?:\1|$)/)) return 'string';
      if (stream.match(/^[Vv]?\d+(?:\.\d+)*\b/)) return 'number';
      if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u))
        return known.has(stream.current()) ? 'keyword' : 'variableName';
      return /\s/.test(stream.next() ?? '') ? null : 'operator';
    },
  });
}

/** `keywords` are those of the bundle's script language, and are given only for a script. */
export function languageOf(path: string, text: string, keywords: string[]): Extension {
  if (/\.[cm]?js$/i.test(path)) return javascript();
  if (/\.[cm]?ts$/i.test(path)) return javascript({ typescript: true });
  if (/\.ya?ml$/i.test(path)) return yaml();
  if (keywords.length > 0) return keywordLanguage(keywords);
  // Hosts give JSON files other extensions, such as `.task`, so the text decides too.
  if (/\.jsonl?$/i.test(path) || /^\s*(\{\s*"|\[\s*\{)/.test(text)) return json();
  return [];
}
