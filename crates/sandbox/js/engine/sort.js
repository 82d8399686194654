// Sorting with a comparison that contradicts itself, such as `a > b` or `a > b ? 1 : -1`, gives an order that depends on
// the algorithm. So lists are sorted as V8 sorts them. How it merges a long list may change with its version.

const { LONG, mergeSort, timsort } = require('studio:timsort');

const { sign } = host.original.Math;

function contradictsItself(sorted, compare) {
  const disagrees = (item, at) => {
    const forth = at > 0 && compare(sorted[at - 1], item);
    return at > 0 && (forth > 0 || sign(forth) !== -sign(compare(item, sorted[at - 1])));
  };
  return sorted.some(disagrees);
}

function sortedBy(given, items, isTyped) {
  let hasNaN = false;
  const compare = (left, right) => +given(left, right);
  const isLess = (left, right) => {
    const order = isTyped ? -given(right, left) : +given(left, right);
    if (order < 0) return true;
    if (!(order >= 0)) hasNaN = true;
    return false;
  };
  const sorted = (isTyped ? mergeSort : timsort)(items, isLess);
  if (hasNaN || (sorted.length >= LONG && contradictsItself(sorted, compare))) {
    host.differs(
      "This sort's comparison gives NaN or contradicts itself, so the host may give another order. Return a negative number, 0 for equals, or a positive number.",
    );
  }
  return sorted;
}

const sorting = (isInPlace) => (original, list, values) => {
  const [compare] = values;
  if (typeof compare !== 'function') return original.apply(list, values);
  const isTyped = ArrayBuffer.isView(list);
  // A list's own methods would run a subclass's constructor, and a Buffer's `slice` makes no copy.
  const target = isInPlace ? list : isTyped ? original.call(list) : Array.from({ length: list.length });
  // `undefined` goes to the end, and holes after it.
  const { length } = target;
  const defined = [];
  let present = 0;
  for (let at = 0; at < length; at++) {
    if (isInPlace && !(at in list)) continue;
    present++;
    const item = list[at];
    if (item !== undefined) defined.push(item);
  }
  const sorted = sortedBy(compare, defined, isTyped);
  for (let at = 0; at < present; at++) target[at] = sorted[at];
  for (let at = present; at < length; at++) delete target[at];
  return target;
};

module.exports = { sort: sorting(true), toSorted: sorting(false) };
