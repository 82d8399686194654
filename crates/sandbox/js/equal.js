// Deep equality, as `assert` and `util.isDeepStrictEqual` judge it.

const tagOf = (value) => Object.prototype.toString.call(value);
const isObject = (value) => typeof value === 'object' && value !== null;
// biome-ignore lint/suspicious/noDoubleEquals: this is the loose comparison itself
const isLooselyEqual = (left, right) => left == right || (Number.isNaN(left) && Number.isNaN(right));
const PRIMITIVE_INSIDE = /Date|Number|String|Boolean|BigInt|Symbol/;

function haveSameEntries(left, right, same) {
  const unmatched = [...right];
  for (const entry of left) {
    const at = unmatched.findIndex((other) => same(entry, other));
    if (at < 0) return false;
    unmatched.splice(at, 1);
  }
  return unmatched.length === 0;
}

function haveSameInside(left, right, same) {
  if (Array.isArray(left)) return left.length === right.length;
  if (left instanceof Map || left instanceof Set) return haveSameEntries(left, right, same);
  if (left instanceof RegExp) return String(left) === String(right);
  if (left instanceof Error) return left.name === right.name && left.message === right.message;
  if (left instanceof ArrayBuffer) return same(new Uint8Array(left), new Uint8Array(right));
  return !PRIMITIVE_INSIDE.test(tagOf(left)) || Object.is(left.valueOf(), right.valueOf());
}

function isDeepEqual(left, right, isStrict, open = []) {
  if (!isObject(left) || !isObject(right)) {
    if (isStrict) return Object.is(left, right);
    return !isObject(left) && !isObject(right) && isLooselyEqual(left, right);
  }
  if (left === right || open.some((pair) => pair[0] === left && pair[1] === right)) return true;
  if (tagOf(left) !== tagOf(right)) return false;
  if (isStrict && Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
  const inside = [...open, [left, right]];
  const same = (left, right) => isDeepEqual(left, right, isStrict, inside);
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length &&
    haveSameInside(left, right, same) &&
    keys.every((key) => Object.hasOwn(right, key) && same(left[key], right[key]))
  );
}

module.exports = { isDeepEqual, isLooselyEqual };
