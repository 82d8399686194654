// Carries the marks of long integers to `JSON.parse`, for the very string that `JSON.stringify` returned.
// An equal string will not do: two integers that round alike have the same text.

const { apply, defineProperty, deleteProperty } = Reflect;
const { keys } = Object;
const { isArray } = Array;
const { addressOf, hasMark } = host;

/** How much is remembered, in characters. The oldest texts go first, and the newest always stays. */
const ROOM = 16e6;
const ROOM_OF_A_NUMBER = 400;

/** By a text's address, which no other string gets while the text is held here. */
const written = new Map();
let used = 0;

const isObject = (value) => typeof value === 'object' && value !== null;
const isMarked = (value) => typeof value === 'number' && hasMark(value);

function remember(text, numbers) {
  const size = text.length + numbers.length * ROOM_OF_A_NUMBER;
  used += size;
  for (const [address, old] of written) {
    if (used <= ROOM) break;
    written.delete(address);
    used -= old.size;
  }
  written.set(addressOf(text), { text, numbers, size });
}

exports.stringify = (original, value, replacer, space) => {
  if (isArray(replacer)) return original(value, replacer, space);
  const numbers = [];
  // The objects that are being written, outermost first, each with its place.
  const open = [];
  function note(key, given) {
    const written = typeof replacer === 'function' ? apply(replacer, this, [key, given]) : given;
    if (!isObject(written) && !isMarked(written)) return written;
    while (open.length > 0 && open[open.length - 1].object !== this) open.length--;
    const within = open[open.length - 1]?.place;
    if (isObject(written)) open[open.length] = { object: written, place: { within, key } };
    else numbers[numbers.length] = { within, key, number: written };
    return written;
  }
  const text = original(value, note, space);
  if (numbers.length > 0) remember(text, numbers);
  return text;
};

/** What `JSON.parse` does with a reviver. */
function revive(holder, key, reviver) {
  const value = holder[key];
  for (const name of isObject(value) ? keys(value) : []) {
    const revived = revive(value, name, reviver);
    if (revived === undefined) deleteProperty(value, name);
    else
      defineProperty(value, name, { value: revived, writable: true, enumerable: true, configurable: true });
  }
  return apply(reviver, holder, [key, value]);
}

exports.parse = (original, text, reviver) => {
  const known = typeof text === 'string' ? written.get(addressOf(text)) : undefined;
  // A reviver's third argument is the source text, which only the original has.
  if (!known || reviver?.length > 2) return original(text, reviver);
  const root = { '': original(text) };
  const at = (place) => (place ? at(place.within)?.[place.key] : root);
  for (const { within, key, number } of known.numbers) {
    const holder = at(within);
    if (holder?.[key] === number) holder[key] = number;
  }
  return typeof reviver === 'function' ? revive(root, '', reviver) : root[''];
};
