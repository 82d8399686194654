// Lists the objects that outlive a call of inert scripts, and watches the state that is in none of their properties.

const { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, setPrototypeOf } = Object;

const roots = [];
let slots;
let hasGoneBeyond = false;

// Each proved module calls this as its last statement, with its top-level variables.
defineProperty(globalThis, '__mstudioWatch', { value: (values) => void roots.push(values) });
exports.add = (value) => void roots.push(value);

const FUNCTIONS = [() => {}, async () => {}, function* () {}, async function* () {}];

/** One value of each kind that a script can make, or be thrown, without naming a global. */
const unnamed = () => [
  FUNCTIONS,
  [Object, Array, String, Number, Boolean, BigInt, Symbol, RegExp, Promise, Iterator],
  [
    AggregateError,
    InternalError,
    RangeError,
    ReferenceError,
    SuppressedError,
    SyntaxError,
    TypeError,
    URIError,
  ],
  [[].values(), ''[Symbol.iterator](), ''.matchAll(/./g), new Map().keys(), new Set().keys()],
  [[].values().drop(0), Iterator.from({ next() {} }), Iterator.concat()],
];

const noted =
  (work) =>
  (...values) => {
    hasGoneBeyond = true;
    return work(...values);
  };

/** Code that is made from text, and the hooks of `Error`, can reach more than is listed here. */
function watchWaysOut() {
  const traps = { apply: noted(Reflect.apply), construct: noted(Reflect.construct) };
  for (const prototype of FUNCTIONS.map(getPrototypeOf)) {
    const value = new Proxy(prototype.constructor, traps);
    if (prototype === Function.prototype) globalThis.Function = value;
    else setPrototypeOf(value, Function);
    defineProperty(prototype, 'constructor', { value });
  }
  for (const name of ['prepareStackTrace', 'stackTraceLimit']) {
    const { set } = getOwnPropertyDescriptor(Error, name);
    defineProperty(Error, name, { set: noted((value) => Reflect.apply(set, Error, [value])) });
  }
}

const hasSlots = (object) => object instanceof RegExp || object instanceof Map || object instanceof Set;
const slotsOf = (object) =>
  object instanceof RegExp ? [object.source, object.flags] : [...object.keys(), ...object.values()];

/** All that can be reached from the modules and from these globals, unless it has more than `most` properties. */
exports.start = (globals, most) => {
  watchWaysOut();
  const named = globals.map((name) => globalThis[name]);
  if (globals.includes('structuredClone')) named.push(Date, DOMException, Map, Set);
  const objects = new Set();
  const add = (value) => Object(value) === value && objects.add(value);
  for (const value of [...roots, ...named, ...unnamed().flat()]) add(value);
  let room = most;
  for (const object of objects) {
    const keys = Reflect.ownKeys(object);
    const hidden = hasSlots(object) ? slotsOf(object) : [];
    room -= keys.length + hidden.length;
    if (room < 0) return undefined;
    for (const value of [getPrototypeOf(object), ...hidden]) add(value);
    for (const key of keys) {
      const { value, get, set } = getOwnPropertyDescriptor(object, key);
      add(value);
      add(get);
      add(set);
    }
  }
  slots = [...objects].filter(hasSlots).map((object) => [object, slotsOf(object)]);
  return [...objects];
};

/** Call this only while no property has changed, since it relies on the built-ins. */
exports.isUnchanged = () =>
  !hasGoneBeyond &&
  slots.every(([object, before]) => {
    const now = slotsOf(object);
    return now.length === before.length && now.every((value, at) => Object.is(value, before[at]));
  });
