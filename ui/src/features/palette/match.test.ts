import { expect, test } from 'vitest';
import { matching } from './match';

const items = ['Unsaved files', 'Revert to the saved text', 'Save all', 'Run now'].map((title) => ({
  title,
}));
const found = (typed: string) => matching(items, typed).map(({ title }) => title);

test('a title that starts with the words comes first', () => {
  expect(found('save')).toEqual(['Save all', 'Revert to the saved text', 'Unsaved files']);
});

test('words match in any order, and all must match', () => {
  expect(found('now RUN')).toEqual(['Run now']);
  expect(found('run all')).toEqual([]);
});

test('nothing typed lists everything in its order', () => {
  expect(found(' ')).toEqual(items.map(({ title }) => title));
});
