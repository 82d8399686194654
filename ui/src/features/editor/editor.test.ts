import { Text } from '@codemirror/state';
import { expect, test } from 'vitest';
import { wordBefore } from './completion';
import { keywordLanguage } from './languages';
import { offsetOf } from './offset';

test('a column counts characters, of which some take two units', () => {
  const text = Text.of(['first', '  "😀" + x']);
  expect(text.sliceString(offsetOf(text, 2, 9))).toBe('x');
  expect(text.sliceString(offsetOf(text, 2, 0))).toBe('"😀" + x');
  expect(offsetOf(text, 99, 99)).toBe(text.length);
});

test('completion knows whose member is being typed', () => {
  expect(wordBefore('  app.parameter.fo')).toEqual({ word: 'fo', owner: 'parameter' });
  expect(wordBefore('p.poses[0]?.')).toEqual({ word: '', owner: 'poses' });
  expect(wordBefore('let spe')).toEqual({ word: 'spe', owner: null });
  expect(wordBefore('x = 1.')).toEqual({ word: '', owner: null });
});

test('a language that has only keywords is coloured by them', () => {
  const code = "V1.2 { CLASS Shop.CLASSIC -> 'x' } // CLASS";
  const tokens: string[] = [];
  keywordLanguage(['CLASS'])
    .parser.parse(code)
    .iterate({ enter: ({ name, from, to }) => void tokens.push(`${name} ${code.slice(from, to)}`) });
  expect(tokens.filter((token) => /^(keyword|number|string|comment)/.test(token))).toEqual([
    'number V1.2',
    'keyword CLASS',
    "string 'x'",
    'comment // CLASS',
  ]);
});
