// Runs in every QuickJS realm after `require.js`, so it stays small: globals that load when first used.

const { defineProperty, getOwnPropertyDescriptor } = Object;
const { apply } = Reflect;
const { load, supply } = host;

// The `bindings` package finds a native addon by comparing the stack's file names with its own `__filename`.
const prepareStackTrace = getOwnPropertyDescriptor(Error, 'prepareStackTrace');
let prepare;
function withFilename(site) {
  const path = site.getFileName();
  if (path && !/^(node|studio):/.test(path)) site.getFileName = () => host.filename(path);
  return site;
}
defineProperty(Error, 'prepareStackTrace', {
  get: () => prepare,
  set(handler) {
    prepare = handler;
    const adapted =
      typeof handler === 'function' ? (error, sites) => handler(error, sites.map(withFilename)) : handler;
    apply(prepareStackTrace.set, Error, [adapted]);
  },
});

// Taken now, so that asking where a function stands runs none of the script's code.
const [fileOf, lineOf, columnOf] = ['fileName', 'lineNumber', 'columnNumber'].map(
  (name) => getOwnPropertyDescriptor(Function.prototype, name).get,
);
host.placeOf = (target) => [
  apply(fileOf, target, []),
  apply(lineOf, target, []),
  apply(columnOf, target, []),
];

/** Sends a built-in method through a module, which gets the original, the receiver and the arguments. */
function reroute(path, owner, name) {
  const original = owner[name];
  owner[name] = {
    [name](...values) {
      return load(path)[name](original, this, values);
    },
  }[name];
}
host.reroute = reroute;
host.original = { Date, Math };

defineProperty(globalThis, 'global', { value: globalThis, writable: true, configurable: true });
supply('node:buffer', ['Buffer']);
supply('node:crypto', ['crypto'], true);
supply('node:perf_hooks', ['performance']);
supply('studio:node-globals', [
  'AbortController',
  'AbortSignal',
  'Blob',
  'Event',
  'EventTarget',
  'File',
  'FormData',
  'Headers',
  'MessageChannel',
  'MessagePort',
  'ReadableStream',
  'TransformStream',
  'WebAssembly',
  'WritableStream',
]);
supply('studio:clone', ['structuredClone']);
supply('studio:date', ['Date']);
supply('studio:encoding', ['TextEncoder', 'TextDecoder']);
supply('studio:locale', ['Intl']);
supply('studio:math', ['Math']);
supply('studio:url', ['URL', 'URLSearchParams']);
reroute('studio:locale', String.prototype, 'localeCompare');
reroute('studio:locale', String.prototype, 'toLocaleLowerCase');
reroute('studio:locale', String.prototype, 'toLocaleUpperCase');
reroute('studio:locale', Number.prototype, 'toLocaleString');
reroute('studio:locale', BigInt.prototype, 'toLocaleString');
for (const owner of [Array.prototype, Object.getPrototypeOf(Uint8Array.prototype)]) {
  reroute('studio:sort', owner, 'sort');
  reroute('studio:sort', owner, 'toSorted');
}

const { toString: numberToString } = Number.prototype;
Number.prototype.toString = {
  toString(radix) {
    const text = apply(numberToString, this, [radix]);
    return radix === undefined || Number.isSafeInteger(+this)
      ? text
      : load('studio:radix').inRadix(+this, radix, text);
  },
}.toString;

const { parseInt: readInteger } = Number;
Number.parseInt = (text, radix) => {
  const number = readInteger(text, radix);
  if (
    radix > 2 &&
    (number > 2 ** 53 || number < -(2 ** 53)) &&
    +radix !== 10 &&
    (radix & (radix - 1)) !== 0
  ) {
    host.differs("In this base, parseInt may round a long integer otherwise than the host's. Use BigInt.");
  }
  return number;
};
globalThis.parseInt = Number.parseInt;

// V8 keeps the last match here. `studio:last-match` does so for a script whose text names one of these.
host.lastMatchNames =
  "$1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $& $+ $` $' input lastMatch lastParen leftContext rightContext".split(' ');
const unknownLastMatch = {
  configurable: true,
  set() {},
  get: () => host.deny('The script may not read the last match by another name than RegExp.', true),
};
for (const name of host.lastMatchNames) defineProperty(RegExp, name, unknownLastMatch);

// Only a document with long integers pays for following them through JSON text.
const { parse, stringify } = JSON;
let json;
JSON.stringify = {
  stringify(value, replacer, space) {
    if (!host.hasLongNumbers()) return stringify(value, replacer, space);
    json ??= load('studio:json');
    return json.stringify(stringify, value, replacer, space);
  },
}.stringify;
JSON.parse = {
  parse: (text, reviver) => (json ? json.parse(parse, text, reviver) : parse(text, reviver)),
}.parse;

// A Map or a Set takes two long integers that round alike for one key, which must then carry the digits of neither.
// A smaller number loses its mark by being computed.
function asKey(key) {
  if (typeof key !== 'number') return key;
  return key >= 2 ** 53 || key <= -(2 ** 53) ? host.markAsKey(key) : key * 1;
}
function markKeys(owner, name) {
  const original = owner[name];
  owner[name] = {
    [name](key, value) {
      return apply(original, this, [typeof key === 'number' ? asKey(key) : key, value]);
    },
  }[name];
}
for (const name of ['set', 'getOrInsert', 'getOrInsertComputed']) markKeys(Map.prototype, name);
markKeys(Set.prototype, 'add');
const { groupBy } = Map;
Map.groupBy = (items, keyOf) =>
  groupBy(items, typeof keyOf === 'function' ? (item, at) => asKey(keyOf(item, at)) : keyOf);
