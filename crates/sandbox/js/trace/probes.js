// What a traced script calls. Each probe gives back the value that the script would have had.

const { absent, peek, wrote, isInStep, hit, made, variable, enter, leave, pause, resume } = host;
const { get, set, deleteProperty } = Reflect;
const Watched = Proxy;

// In `a.b = c`, the probe replaces `a` for this one write. So the interpreter still decides the order
// of evaluation, what `+=` and `??=` mean, and whether a refused write throws.
const watching = {
  __proto__: null,
  get(watch, key) {
    const value = get(watch.holder, key);
    return watch.depth > 0 ? on(watch.site, value, watch.depth - 1) : value;
  },
  set({ site, holder }, key, value) {
    const before = peek(holder, key, absent);
    const isDone = set(holder, key, value);
    if (isDone) wrote(site, holder, key, before, value);
    return isDone;
  },
  deleteProperty({ site, holder }, key) {
    const before = peek(holder, key, absent);
    const isDone = deleteProperty(holder, key);
    if (isDone) wrote(site, holder, key, before, absent);
    return isDone;
  },
};

function on(site, holder, depth) {
  const isWatched = typeof holder === 'object' && holder !== null && (site >= 0 || isInStep());
  return isWatched ? new Watched({ site, holder, depth }, watching) : holder;
}

Object.defineProperty(globalThis, '__mstudio', {
  value: { hit, on, made, variable, enter, leave, pause, resume },
});
require('studio:mutators');
