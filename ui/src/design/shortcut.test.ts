import { expect, test } from 'vitest';
import { isPressed } from './shortcut';

const none = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
const mod = { ...none, ctrlKey: true, metaKey: true };

test('every modifier must agree', () => {
  expect(isPressed('Mod+S', { ...mod, key: 's', code: 'KeyS' })).toBe(true);
  expect(isPressed('Mod+S', { ...mod, key: 'S', code: 'KeyS', shiftKey: true })).toBe(false);
  expect(isPressed('Mod+S', { ...none, key: 's', code: 'KeyS' })).toBe(false);
});

test('a Cyrillic layout goes by the place of the key, and a Latin one by its letter', () => {
  expect(isPressed('Mod+S', { ...mod, key: 'ы', code: 'KeyS' })).toBe(true);
  expect(isPressed('Mod+Q', { ...mod, key: 'a', code: 'KeyQ' })).toBe(false);
});
