// One realm: Node's own global object, with new modules. Closing it puts the built-ins back as they were.

const { Chance } = require('./chance.js');
const { Modules } = require('./esm.js');
const { countJob } = require('./event-loop.js');
const { ask, tell, wellFormed } = require('./pipe.js');
const { Snapshot } = require('./snapshot.js');
const { functionOf, isSupplied, placeOf, runningFrames, unitAt } = require('./units.js');

const { parse } = scriptGlobal.JSON;
const ScriptBytes = scriptGlobal.Uint8Array;
const now = () => Number(nodeProcess.hrtime.bigint()) / 1e6;

const { get } = scriptGlobal.Reflect;
const readGlobal = (name) => get(scriptGlobal, name);

// Node makes these when they are first read, and the snapshot runs no getter.
for (const name of ['Buffer', 'TextDecoder', 'TextEncoder', 'URL', 'structuredClone']) {
  readGlobal(name);
}
for (const name of ['console', 'process', 'fetch', 'WebSocket']) delete scriptGlobal[name];
// Node 22 makes others when they are looked at, and adds further globals as it does.
scriptGlobal.Object.getOwnPropertyDescriptors(scriptGlobal);
nodeProcess.cwd = () => '/bundles/self';

/** Those that no global leads to. */
const UNNAMED = `[[].values(), ''[Symbol.iterator](), new Map().keys(), new Set().keys(), ''.matchAll(/./g),
  async () => {}, function* () {}, async function* () {}].map(Object.getPrototypeOf)`;
const unnamed = [...require('node:vm').runInThisContext(UNNAMED)];
/** As far as `Intl.Collator.prototype`. */
const BUILT_IN_DEPTH = 3;
const builtIns = new Snapshot();
builtIns.add([scriptGlobal, ...unnamed], BUILT_IN_DEPTH);

/** The modules that can leave work on Node's other threads. */
const THREADED = ['node:crypto', 'node:zlib'];

/** The settings that Node's modules keep behind a getter, where no snapshot sees them. */
const SETTINGS = {
  'node:events': (events) => [events.defaultMaxListeners, events.captureRejections],
  'node:stream': (stream) => [stream.getDefaultHighWaterMark(false), stream.getDefaultHighWaterMark(true)],
  'node:util': (util) => util.inspect.defaultOptions,
};
const settingsOf = (path) => JSON.stringify(SETTINGS[path]?.(require(path)));
const firstSettings = new Map();

const absences = new Map();
let openRealm;

const files = {
  read(path) {
    const { value, bytes } = ask({ read: { path: wellFormed(path), stack: runningFrames() } });
    return value === true ? new ScriptBytes(bytes()) : (parse(JSON.stringify(value)) ?? undefined);
  },
  realPath: (path) => ask({ realPath: wellFormed(path) }).value ?? undefined,
};

exports.Realm = class {
  chance = new Chance();
  modules = new Modules(this);
  usesThreads = false;
  /** By path. */
  #units = new Map();
  /** What the proved modules hold, and then the snapshot of it. */
  #roots;
  #watched;

  constructor(holdsChance) {
    openRealm = this;
    const start = now();
    this.host = {
      holdsChance,
      countJob,
      nodeProcess,
      log: (level, text) => tell({ log: { level, text: wellFormed(text), stack: runningFrames() } }),
      deny: (message) => ask({ deny: { message: wellFormed(message), stack: runningFrames() } }),
      now: () => now() - start,
      resolve: (specifier, from) =>
        isSupplied(from)
          ? specifier
          : ask({ resolve: { specifier: wellFormed(specifier), from, isImport: false } }).value,
      filename: (path) => this.#units.get(path)?.filename ?? ask({ filename: path }).value,
      compile: (path) => this.#compile(path),
      absence: (path) => this.#absence(path),
      countLoadingPackages: (more) => tell({ loadingPackages: more }),
      natives: (name) => (name === 'files' ? files : this.chance),
      nodeModule: (path) => this.#nodeModule(path),
    };
    this.#compile('studio:node-prelude')(undefined, undefined, undefined, undefined, undefined, this.host);
  }

  unitAt(path) {
    if (!this.#units.has(path)) this.#units.set(path, unitAt(path));
    return this.#units.get(path);
  }

  /** `path` is the module whose exports led to the function. */
  placeOf(target, path) {
    return placeOf(target, [this.#units.get(path), ...[...this.#units.values()].reverse()]);
  }

  #absence(path) {
    if (!path.startsWith('node:') && !path.endsWith('.node')) return undefined;
    if (!absences.has(path)) absences.set(path, ask({ absence: path }).value);
    return absences.get(path) ? [absences.get(path)] : undefined;
  }

  #nodeModule(path) {
    const exported = require(path);
    builtIns.add([exported], 2);
    if (!firstSettings.has(path)) firstSettings.set(path, settingsOf(path));
    this.usesThreads ||= THREADED.includes(path);
    return exported;
  }

  /** A CommonJS module's function, or else the module's finished exports. */
  #compile(path) {
    const own = path.startsWith('node:') && this.host.load('studio:node-modules').functionFor(path);
    if (own) return own;
    const unit = this.unitAt(path);
    if (unit.isJson) return parse(unit.code);
    if (unit.isModule) return this.modules.require(path);
    return functionOf(unit, (specifier, importer) => openRealm.modules.importFrom(specifier, importer));
  }

  /** Proved modules hand their top-level variables to this global. */
  watch() {
    this.#roots = [];
    const value = (values) => this.addRoot(values);
    Object.defineProperty(scriptGlobal, '__mstudioWatch', { value, configurable: true });
  }

  addRoot(value) {
    this.#roots?.push(value);
  }

  /** Says whether the watch has begun. It does not for modules that hold more than `most` properties. */
  startWatch(globals, most) {
    // The first read of these changes the global object.
    for (const name of [...globals, 'console']) readGlobal(name);
    this.#watched = builtIns.renewed(BUILT_IN_DEPTH - 1);
    const limit = this.#watched.size + most;
    this.#watched.add(this.#roots, Number.POSITIVE_INFINITY, limit);
    return this.#watched.size <= limit;
  }

  isAsLoaded() {
    return this.#watched.holds();
  }

  /** Says whether the process can serve another realm. */
  close() {
    // V8 keeps the last match.
    new scriptGlobal.RegExp('').test('');
    return builtIns.restore() && [...firstSettings].every(([path, first]) => settingsOf(path) === first);
  }
};
