// Seeded values, so that every run of the benchmark sees the same documents.

const WORDS =
  `the of and in council budget harvest river railway winter quarter exports households canton rose fell
  since percent average report survey Zürich élan café growth energy prices housing schools transport water`.split(
    /\s+/,
  );

export function random(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const int = (below) => Math.floor(next() * below);
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  return {
    next,
    int,
    list,
    pick: (items) => items[int(items.length)],
    words: (count) => list(count, () => WORDS[int(WORDS.length)]).join(' '),
    hex: (digits) => list(digits, () => int(16).toString(16)).join(''),
  };
}
