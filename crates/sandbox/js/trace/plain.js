// Looks at a script's values without running any of its code: no getter, no `toJSON`, no trap.

const { getOwnPropertyDescriptor, keys, is } = Object;
const { isArray } = Array;
const { stringify } = JSON;
const { isProxy } = host;

/** Stands for a property that is not there. */
const ABSENT = Symbol('absent');
// Text is cut after credentials are masked, so a string is given whole or not at all.
const LONGEST_STRING = 20000;
const ENOUGH_TEXT = 200;
const DEEPEST = 200;

const isOpen = (value) => typeof value === 'object' && value !== null && !isProxy(value);

function peek(holder, key) {
  const property = isOpen(holder) ? getOwnPropertyDescriptor(holder, key) : undefined;
  return property ? property.value : ABSENT;
}

function alike(left, right, depth = 0) {
  if (is(left, right)) return true;
  if (!isOpen(left) || !isOpen(right) || isArray(left) !== isArray(right) || depth > DEEPEST) return false;
  const names = keys(left);
  if (names.length !== keys(right).length) return false;
  return names.every((name) => alike(peek(left, name), peek(right, name), depth + 1));
}

/** Calls `visit` for each object in a value that is not in `seen`, and adds it there. */
function eachObject(root, seen, visit) {
  const waiting = [root];
  for (let at = 0; at < waiting.length; at++) {
    const value = waiting[at];
    if (!isOpen(value) || seen.has(value)) continue;
    seen.add(value);
    visit?.(value);
    for (const name of keys(value)) waiting[waiting.length] = peek(value, name);
  }
}

function shown(value, room = ENOUGH_TEXT) {
  if (value === ABSENT) return undefined;
  if (typeof value === 'string') return value.length > LONGEST_STRING ? '"…"' : stringify(value);
  if (typeof value === 'function') return 'function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (!isOpen(value)) return '{…}';
  const names = isArray(value) ? undefined : keys(value);
  const count = names ? names.length : value.length;
  let text = '';
  for (let at = 0; at < count; at++) {
    if (at > 0) text += ',';
    if (text.length >= room) {
      text += '…';
      break;
    }
    if (names) text += `${stringify(names[at])}:`;
    text += shown(peek(value, names ? names[at] : at), room - text.length - 2) ?? 'undefined';
  }
  return names ? `{${text}}` : `[${text}]`;
}

module.exports = { ABSENT, isOpen, peek, alike, eachObject, shown };
