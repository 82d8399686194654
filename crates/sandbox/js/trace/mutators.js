// Notes the writes that built-in functions make.

const { absent, peek, isOpen, isInCall, changedItems, copied, wrote } = host;
const { apply } = Reflect;
const { isArray } = Array;
const { keys, is } = Object;

const BUILT_IN = -1;

/** A proxy keeps the function's name and length. */
function watch(owner, name, call) {
  owner[name] = new Proxy(owner[name], { __proto__: null, apply: call });
}

const EFFECTS = {
  push: (values) => ({ added: values }),
  unshift: (values) => ({ added: values }),
  pop: (_, result) => ({ removed: [result] }),
  shift: (_, result) => ({ removed: [result] }),
  splice: (values, result) => ({ added: values.slice(2), removed: result }),
  fill: (values) => ({ added: values.slice(0, 1), shortens: true }),
  copyWithin: () => ({ reorders: true, shortens: true }),
  reverse: () => ({ reorders: true }),
  sort: () => ({ reorders: true }),
};
for (const name of keys(EFFECTS)) {
  watch(Array.prototype, name, (original, list, values) => {
    const result = apply(original, list, values);
    if (isArray(list) && isOpen(list) && isInCall()) {
      const { added, removed, reorders = false, shortens = false } = EFFECTS[name](values, result);
      changedItems(list, added, removed, reorders, shortens);
    }
    return result;
  });
}

/** `keysOf` gives the keys of the first argument that a call may write, each with the object that it is read from. */
function watchKeys(owner, name, keysOf) {
  watch(owner, name, (original, receiver, values) => {
    const holder = values[0];
    if (!isInCall() || !isOpen(holder)) return apply(original, receiver, values);
    const slots = keysOf(values).map(({ key, source }) => ({
      key,
      source,
      before: peek(holder, key, absent),
    }));
    const result = apply(original, receiver, values);
    for (const { key, source, before } of slots) {
      const after = peek(holder, key, absent);
      if (!is(before, after) && !copied(source, holder, key)) wrote(BUILT_IN, holder, key, before, after);
    }
    return result;
  });
}

const keysIn = (source) => (isOpen(source) ? keys(source).map((key) => ({ key, source })) : []);
const namedKey = ({ 1: key }) => (['string', 'number'].includes(typeof key) ? [{ key: `${key}` }] : []);

watchKeys(Object, 'assign', (values) => values.slice(1).flatMap(keysIn));
watchKeys(Object, 'defineProperties', (values) => keysIn(values[1]));
watchKeys(Object, 'defineProperty', namedKey);
for (const name of ['set', 'defineProperty', 'deleteProperty']) watchKeys(Reflect, name, namedKey);
