import { expect, test } from 'vitest';
import { counted, fileName, folderOf, formatTime } from './format';

test('a time never rounds up into the next unit', () => {
  const shown = [999, 1000, 9949, 9950, 999_499, 999_500, 1_540_000].map(formatTime);
  expect(shown).toEqual(['999 µs', '1.0 ms', '9.9 ms', '10 ms', '999 ms', '1 s', '1.5 s']);
});

test("a dialect's nouns are counted in English", () => {
  expect([counted(1, 'Task'), counted(12_000, 'Task'), counted(0, 'entry')]).toEqual([
    '1 Task',
    '12,000 Tasks',
    '0 entries',
  ]);
});

test('paths part at either slash', () => {
  expect([fileName('C:\\a\\b.mjs'), fileName('/a/b/'), folderOf('a/b/c.mjs'), folderOf('c.mjs')]).toEqual([
    'b.mjs',
    'b',
    'a/b',
    '',
  ]);
});
