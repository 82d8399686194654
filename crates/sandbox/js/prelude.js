// Runs first in every realm, so it stays small: `require`, and globals that load when first used.

const { defineProperty, getOwnPropertyDescriptor } = Object;
const { apply } = Reflect;
const modules = { __proto__: null };

function load(path) {
  if (path in modules) return modules[path].exports;
  const compiled = host.compile(path);
  const isOurs = path.startsWith("node:") || path.startsWith("studio:");
  const filename = path.startsWith("../") ? `/bundles/${path.slice(3)}` : `/bundles/self/${path}`;
  const module = { id: filename, filename, exports: compiled, loaded: false };
  modules[path] = module;
  if (typeof compiled === "function") {
    module.exports = {};
    module.require = (specifier) => load(host.resolve(specifier, path));
    const names = [module.exports, module.require, module, filename, filename.slice(0, filename.lastIndexOf("/"))];
    try {
      apply(compiled, module.exports, isOurs ? [...names, host] : names);
    } catch (error) {
      delete modules[path];
      throw error;
    }
  }
  module.loaded = true;
  return module.exports;
}
host.load = load;

// Taken now, so that asking where a function stands runs none of the script's code.
const placeGetters = ["fileName", "lineNumber", "columnNumber"].map(
  (name) => getOwnPropertyDescriptor(Function.prototype, name).get,
);
host.placeOf = (target) => [
  apply(placeGetters[0], target, []),
  apply(placeGetters[1], target, []),
  apply(placeGetters[2], target, []),
];

function supply(name, make) {
  const set = (value) => defineProperty(globalThis, name, { value, writable: true, configurable: true })[name];
  defineProperty(globalThis, name, { configurable: true, get: () => set(make()), set });
}

supply("console", () => load("node:console"));
for (const name of ["setTimeout", "setInterval", "setImmediate", "clearTimeout", "clearInterval", "clearImmediate"]) {
  supply(name, () => load("node:timers")[name]);
}
supply("fetch", () => () => host.deny("The script may not use fetch: scripts have no network."));
