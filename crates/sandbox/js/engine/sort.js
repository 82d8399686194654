// Sorting with a comparison that contradicts itself, such as `a > b` or `a > b ? 1 : -1`, gives an
// order that depends on the algorithm. Short lists are sorted as V8 sorts them, and long ones are checked.

// From this length on, V8 merges runs.
const LONG = 64;

/** Takes the leading run, turned round if it descends, and inserts the rest by halving. */
function sortShort(items, compare) {
  if (items.length < 2) return items;
  const descends = compare(items[1], items[0]) < 0;
  let run = 2;
  while (run < items.length && compare(items[run], items[run - 1]) < 0 === descends) run++;
  const sorted = descends ? items.slice(0, run).reverse() : items.slice(0, run);
  for (const item of items.slice(run)) {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(item, sorted[middle]) < 0) high = middle;
      else low = middle + 1;
    }
    sorted.splice(low, 0, item);
  }
  return sorted;
}

function check(sorted, compare) {
  const contradicts = (item, at) => {
    if (at === 0 || item === undefined) return false;
    const [forth, back] = [compare(sorted[at - 1], item), compare(item, sorted[at - 1])];
    return Number.isNaN(Number(forth)) || forth > 0 || forth < 0 !== back > 0 || back < 0;
  };
  if (sorted.some(contradicts)) {
    host.notice(
      'engine-difference',
      "This sort's comparison contradicts itself, so the host may give another order. Return a negative number, 0 for equals, or a positive number.",
    );
  }
}

const sorting = (isInPlace) => (original, list, values) => {
  const [compare] = values;
  if (typeof compare !== 'function' || !Array.isArray(list)) return original.apply(list, values);
  if (list.length >= LONG || list.includes(undefined)) {
    const sorted = original.call(list, compare);
    check(sorted, compare);
    return sorted;
  }
  const sorted = sortShort([...list], compare);
  return isInPlace ? Object.assign(list, sorted) : sorted;
};

module.exports = { sort: sorting(true), toSorted: sorting(false) };
