// Timsort, with the comparisons that V8 makes, in V8's order. Each function takes `isLess(left, right)`.

const { max, min } = host.original.Math;

/** From this length on, runs are merged. */
const LONG = 64;
/** A run that wins this often in a row is searched by leaps. */
const FIRST_GALLOP = 7;

/** Takes the run that begins at `start`, turned round if it descends, and lengthens it to `least` by insertion. */
function nextRun(items, start, least, isLess) {
  let end = start + 1;
  const descends = end < items.length && isLess(items[end], items[start]);
  if (end < items.length) end++;
  while (end < items.length && isLess(items[end], items[end - 1]) === descends) end++;
  const run = descends ? items.slice(start, end).reverse() : items.slice(start, end);
  for (; end < min(start + least, items.length); end++) {
    let low = 0;
    for (let high = run.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (isLess(items[end], run[middle])) high = middle;
      else low = middle + 1;
    }
    run.splice(low, 0, items[end]);
  }
  return run;
}

/** How many items of `run` from `start` to `end` are before a key. It leaps from one end, and then halves. */
function gallop({ run, start, end }, isFromEnd, isBefore) {
  const hint = isFromEnd ? end - 1 : start;
  const goesUp = isBefore(run[hint]);
  const room = goesUp ? end - hint : hint - start + 1;
  let [near, far] = [0, 1];
  while (far < room && isBefore(run[goesUp ? hint + far : hint - far]) === goesUp)
    [near, far] = [far, 2 * far + 1];
  far = min(far, room);
  let [low, high] = goesUp ? [hint + near + 1, hint + far] : [hint - far + 1, hint - near];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(run[middle])) low = middle + 1;
    else high = middle;
  }
  return high - start;
}

const lengthOf = (side) => side.end - side.start;

/** Merges from the front if the left side is the shorter, and else from the back. `state` learns when leaps pay. */
function mergeSides(left, right, isLess, state) {
  const isFromEnd = lengthOf(left) > lengthOf(right);
  // The first item is known to be of one side, and the last of the other.
  const [leading, trailing] = isFromEnd ? [left, right] : [right, left];
  const merged = [];
  const next = (side) => side.run[isFromEnd ? side.end - 1 : side.start];
  /** Says whether there is more to compare. */
  function take(side, count) {
    for (let taken = 0; taken < count; taken++) merged.push(side.run[isFromEnd ? --side.end : side.start++]);
    return lengthOf(leading) > 0 && lengthOf(trailing) > 1;
  }
  function leap(side) {
    const key = next(side === left ? right : left);
    const before = gallop(
      side,
      isFromEnd,
      side === left ? (item) => !isLess(key, item) : (item) => isLess(item, key),
    );
    return isFromEnd ? lengthOf(side) - before : before;
  }
  // Nearly all the time of a sort is spent here, so it calls nothing but the comparison.
  function oneByOne(patience) {
    const [step, leadingRun, trailingRun] = [isFromEnd ? -1 : 1, leading.run, trailing.run];
    let [inLeading, inTrailing] = [leading, trailing].map((side) => (isFromEnd ? side.end - 1 : side.start));
    let [leadingLeft, trailingLeft] = [lengthOf(leading), lengthOf(trailing)];
    // Those of the leading side count upward, and those of the other downward.
    for (let wins = 0; wins < patience && wins > -patience && leadingLeft > 0 && trailingLeft > 1; ) {
      const ofLeading = leadingRun[inLeading];
      const ofTrailing = trailingRun[inTrailing];
      if (isFromEnd ? isLess(ofTrailing, ofLeading) : isLess(ofLeading, ofTrailing)) {
        merged[merged.length] = ofLeading;
        inLeading += step;
        leadingLeft--;
        wins = wins > 0 ? wins + 1 : 1;
      } else {
        merged[merged.length] = ofTrailing;
        inTrailing += step;
        trailingLeft--;
        wins = wins < 0 ? wins - 1 : -1;
      }
    }
    if (isFromEnd) [leading.end, trailing.end] = [inLeading + 1, inTrailing + 1];
    else [leading.start, trailing.start] = [inLeading, inTrailing];
    return take(leading, 0);
  }
  function byLeaps() {
    state.patience++;
    for (let most = FIRST_GALLOP; most >= FIRST_GALLOP; ) {
      state.patience = max(1, state.patience - 1);
      const ofLeft = leap(left);
      if (!take(left, ofLeft) || !take(right, 1)) return false;
      const ofRight = leap(right);
      if (!take(right, ofRight) || !take(left, 1)) return false;
      most = max(ofLeft, ofRight);
    }
    state.patience++;
    return true;
  }
  for (let goesOn = take(leading, 1); goesOn; ) goesOn = oneByOne(state.patience) && byLeaps();
  for (const side of [leading, trailing]) take(side, lengthOf(side));
  return isFromEnd ? merged.reverse() : merged;
}

function merge(first, second, isLess, state) {
  const [left, right] = [first, second].map((run) => ({ run, start: 0, end: run.length }));
  // What is in place at either end takes no part.
  const start = gallop(left, false, (item) => !isLess(second[0], item));
  const end = start < first.length ? gallop(right, true, (item) => isLess(item, first.at(-1))) : 0;
  if (end === 0) return first.concat(second);
  const middle = mergeSides({ ...left, start }, { ...right, end }, isLess, state);
  return first.slice(0, start).concat(middle, second.slice(end));
}

/** From 32 to 64, so that the number of runs is near a power of two. */
function leastRunOf(length) {
  let [least, hasRest] = [length, 0];
  for (; least >= LONG; least >>= 1) hasRest |= least & 1;
  return least + hasRest;
}

exports.timsort = (items, isLess) => {
  const [runs, state, least] = [[], { patience: FIRST_GALLOP }, leastRunOf(items.length)];
  const size = (fromTop) => runs.at(-fromTop)?.length ?? Number.POSITIVE_INFINITY;
  const mergeAt = (fromTop) =>
    runs.splice(-fromTop, 2, merge(runs.at(-fromTop), runs.at(1 - fromTop), isLess, state));
  const mergeShorter = () => mergeAt(size(3) < size(1) ? 3 : 2);
  for (let start = 0; start < items.length; ) {
    runs.push(nextRun(items, start, least, isLess));
    start += size(1);
    while (runs.length > 1) {
      const isUnbalanced = (fromTop) =>
        runs.length >= fromTop && size(fromTop) <= size(fromTop - 1) + size(fromTop - 2);
      if (isUnbalanced(3) || isUnbalanced(4)) mergeShorter();
      else if (size(2) <= size(1)) mergeAt(2);
      else break;
    }
  }
  while (runs.length > 1) mergeShorter();
  return runs[0] ?? [];
};

/** V8 sorts a typed array by halves. */
exports.mergeSort = (items, isLess) => {
  if (items.length < 2) return items;
  const middle = items.length >> 1;
  const [left, right] = [items.slice(0, middle), items.slice(middle)].map((half) =>
    exports.mergeSort(half, isLess),
  );
  let [inLeft, inRight] = [0, 0];
  const isRightNext = () =>
    inLeft === left.length || (inRight < right.length && isLess(right[inRight], left[inLeft]));
  return items.map(() => (isRightNext() ? right[inRight++] : left[inLeft++]));
};
exports.LONG = LONG;
