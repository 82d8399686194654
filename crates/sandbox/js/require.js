// Runs first in every realm of either runtime: `require`, and the globals that both have from the sandbox.

const { defineProperty } = Object;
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

function load(path) {
  if (path in modules) return modules[path].exports;
  const absence = host.absence(path);
  const compiled = absence ? undefined : host.compile(path);
  const { require, __filename, __dirname } = scopeOf(path);
  const module = { id: __filename, filename: __filename, exports: compiled, loaded: false, require };
  modules[path] = module;
  if (absence) module.exports = load('studio:absent').absentModule(path, ...absence);
  if (typeof compiled === 'function') {
    module.exports = {};
    const names = [module.exports, require, module, __filename, __dirname];
    const isPackage = path.includes('node_modules/');
    if (isPackage) host.countLoadingPackages(1);
    try {
      apply(
        compiled,
        module.exports,
        path.startsWith('node:') || path.startsWith('studio:') ? [...names, host] : names,
      );
    } catch (error) {
      delete modules[path];
      throw error;
    } finally {
      if (isPackage) host.countLoadingPackages(-1);
    }
  }
  module.loaded = true;
  return module.exports;
}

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

Object.assign(host, { load, scopeOf, supply });

supply('node:console', ['console'], true);
supply('node:process', ['process'], true);
supply('node:timers', [
  'setTimeout',
  'setInterval',
  'setImmediate',
  'clearTimeout',
  'clearInterval',
  'clearImmediate',
]);
supply('studio:absent', ['fetch', 'WebSocket']);
