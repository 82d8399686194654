// Runs first in every realm, so it stays small: `require`, and globals that load when first used.

const { defineProperty, getOwnPropertyDescriptor } = Object;
const { apply } = Reflect;
const modules = { __proto__: null };

// Enough to see the script's own line through a package's frames.
Error.stackTraceLimit = 30;

function scopeOf(path) {
  const __filename = host.filename(path);
  const resolve = (specifier) => {
    try {
      return host.resolve(specifier, path);
    } catch (error) {
      // Packages look for this code when they try an optional dependency.
      error.code ??= 'MODULE_NOT_FOUND';
      throw error;
    }
  };
  const require = (specifier) => load(resolve(specifier));
  require.resolve = (specifier) => {
    const found = resolve(specifier);
    return found.startsWith('node:') ? specifier : host.filename(found);
  };
  require.cache = {};
  return { require, __filename, __dirname: __filename.slice(0, __filename.lastIndexOf('/')) };
}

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

function load(path) {
  if (path in modules) return modules[path].exports;
  const why = host.absence(path);
  const compiled = why ? undefined : host.compile(path);
  const { require, __filename, __dirname } = scopeOf(path);
  const module = { id: __filename, filename: __filename, exports: compiled, loaded: false, require };
  modules[path] = module;
  if (why) module.exports = load('studio:absent').absent(path, why);
  if (typeof compiled === 'function') {
    module.exports = {};
    const names = [module.exports, require, module, __filename, __dirname];
    try {
      apply(
        compiled,
        module.exports,
        path.startsWith('node:') || path.startsWith('studio:') ? [...names, host] : names,
      );
    } catch (error) {
      delete modules[path];
      throw error;
    }
  }
  module.loaded = true;
  return module.exports;
}
host.load = load;
host.scopeOf = scopeOf;

// Taken now, so that asking where a function stands runs none of the script's code.
const [fileOf, lineOf, columnOf] = ['fileName', 'lineNumber', 'columnNumber'].map(
  (name) => getOwnPropertyDescriptor(Function.prototype, name).get,
);
host.placeOf = (target) => [
  apply(fileOf, target, []),
  apply(lineOf, target, []),
  apply(columnOf, target, []),
];

/** Makes each global the export of that name, or the export `whole`, once a script reads it. */
function supply(path, names, whole) {
  for (const name of names) {
    const set = (value) =>
      defineProperty(globalThis, name, { value, writable: true, configurable: true })[name];
    defineProperty(globalThis, name, {
      configurable: true,
      set,
      get: () => set(whole ? load(path) : load(path)[name]),
    });
  }
}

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
supply('node:console', ['console'], true);
supply('node:process', ['process'], true);
supply('node:buffer', ['Buffer']);
supply('node:crypto', ['crypto'], true);
supply('node:perf_hooks', ['performance']);
supply('node:timers', [
  'setTimeout',
  'setInterval',
  'setImmediate',
  'clearTimeout',
  'clearInterval',
  'clearImmediate',
]);
supply('studio:absent', ['fetch', 'WebSocket']);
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
reroute('studio:sort', Array.prototype, 'sort');
reroute('studio:sort', Array.prototype, 'toSorted');

// V8 keeps the last match here. QuickJS would give `undefined`, and that would end up in documents.
const LAST_MATCH =
  "$1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $& $+ $` $' input lastMatch lastParen leftContext rightContext";
for (const name of LAST_MATCH.split(' ')) {
  defineProperty(RegExp, name, {
    configurable: true,
    set() {},
    get() {
      host.notice('engine-difference', `Only the host has RegExp.${name}. Use what match or exec returns.`);
      throw new Error(`RegExp.${name} cannot be read in the sandbox`);
    },
  });
}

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
