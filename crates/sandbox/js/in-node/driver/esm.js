// The ES modules of one realm. The worker resolves each import, and V8 links and runs them.

const { SourceTextModule, SyntheticModule } = require('node:vm');
const { ask } = require('./pipe.js');

const { SyntaxError: ScriptSyntaxError, Error: ScriptError } = scriptGlobal;

const missingExport = (specifier, name, place) =>
  Object.assign(
    new ScriptSyntaxError(`The requested module '${specifier}' does not provide an export named '${name}'`),
    {
      place,
    },
  );

exports.Modules = class {
  #realm;
  /** By path: the module, its unit, and what each of its specifiers means. */
  #records = new Map();
  /** V8 cannot link two graphs at once that share a module. */
  #linking = Promise.resolve();

  constructor(realm) {
    this.#realm = realm;
  }

  /** Compiles a module, and all that it imports. */
  #moduleAt(path) {
    if (this.#records.has(path)) return this.#records.get(path).module;
    const unit = this.#realm.unitAt(path);
    const module = new SourceTextModule(unit.code, {
      identifier: unit.name,
      importModuleDynamically: (specifier) => this.importFrom(specifier, unit),
      initializeImportMeta: (meta) => {
        const dirname = unit.filename.slice(0, unit.filename.lastIndexOf('/'));
        Object.assign(meta, { url: unit.url, dirname, filename: unit.filename });
        if (unit.isTypeScript) meta.commonjs = this.#realm.host.scopeOf(path);
      },
    });
    const imported = new Map();
    const known = new Set(this.#records.keys());
    this.#records.set(path, { module, unit, imported });
    try {
      for (const specifier of module.dependencySpecifiers)
        imported.set(specifier, this.#imported(specifier, unit));
    } catch (error) {
      for (const added of this.#records.keys()) if (!known.has(added)) this.#records.delete(added);
      throw error;
    }
    return module;
  }

  #imported(specifier, importer, isDynamic) {
    const path = ask({ resolve: { specifier, from: importer.path, isImport: true } }).value;
    const isBuiltIn = path.startsWith('node:') || path.endsWith('.node');
    const unit = isBuiltIn ? undefined : this.#realm.unitAt(path);
    if (unit?.isModule) return this.#moduleAt(path);
    const uses = importer.imports.filter((use) => use.specifier === specifier);
    return this.#facade(path, unit, importer, uses, isDynamic || uses.some((use) => use.isWhole));
  }

  /** Offers the exports of CommonJS or JSON. It runs in its turn, unless all of its names must be known before. */
  #facade(path, unit, importer, uses, isWhole) {
    const load = () => this.#realm.host.load(path);
    const keysOf = (all) => (unit?.isJson && !importer.isTypeScript ? [] : Object.keys(Object(all)));
    const wanted = uses.filter((use) => use.name && use.name !== 'default');
    const names = new Set(['default', ...wanted.map((use) => use.name), ...(isWhole ? keysOf(load()) : [])]);
    const facade = new SyntheticModule([...names], () => {
      const all = load();
      // Compiled TypeScript reads any name as a property, and a stand-in has every name.
      const missing = unit && !importer.isTypeScript && wanted.find((use) => !keysOf(all).includes(use.name));
      if (missing) throw missingExport(missing.specifier, missing.name, missing.place);
      for (const name of names) if (name !== 'default') facade.setExport(name, all?.[name]);
      facade.setExport('default', importer.isTypeScript && all?.__esModule ? all.default : all);
    });
    return facade;
  }

  #link(module) {
    const records = () => [...this.#records.values()];
    const linker = (specifier, importer) =>
      records()
        .find((record) => record.module === importer)
        .imported.get(specifier);
    const link = async () => {
      try {
        if (module.status === 'unlinked') await module.link(linker);
      } catch (error) {
        // V8 names the specifier and the export, and gives no place.
        const uses = records().flatMap((record) => record.unit.imports);
        error.place ??= uses.find(
          (use) => missingExport(use.specifier, use.name).message === error.message,
        )?.place;
        throw error;
      }
    };
    this.#linking = this.#linking.then(link, link);
    return this.#linking;
  }

  /** A namespace may export `then`, so promises carry the module. */
  async #run(module) {
    await this.#link(module);
    // From a task of its own, since `require` cannot link from inside a promise job.
    await new Promise((resolve, reject) => {
      require('node:timers').setImmediate(() => module.evaluate().then(resolve, reject));
    });
    return module;
  }

  import(path) {
    return this.#run(this.#moduleAt(path));
  }

  async importFrom(specifier, importer) {
    return this.#run(this.#imported(specifier, importer, true));
  }

  /** Node's linker only awaits, so this runs the pending jobs. That cannot be done from inside one. */
  require(path) {
    const module = this.#moduleAt(path);
    let failure = [];
    if (module.status === 'unlinked') {
      this.#link(module).catch((error) => {
        failure = [error];
      });
      nodeProcess._tickCallback();
    }
    if (failure.length > 0) throw failure[0];
    if (['unlinked', 'linking'].includes(module.status)) {
      throw new ScriptError(
        `${path} is an ES module, and cannot be required after an await. Require it at the top level`,
      );
    }
    if (module.status === 'linked') {
      let isDone = false;
      const end = () => {
        isDone = true;
      };
      module.evaluate().then(end, end);
      nodeProcess._tickCallback();
      if (!isDone) throw new ScriptError(`${path} awaits at its top level, so it cannot be required`);
    }
    if (module.status === 'errored') throw module.error;
    return module.namespace;
  }
};
