// The parts of the Livingdocs server that migrations use: its function registry, and the callback form.

exports.registered = [];

exports.liServer = {
  registerInitializedHook: (hook) => hook(),
  registerMigrateFunction: (migration) => void exports.registered.push(migration),
  registerMigrateFunctions: (list) => void exports.registered.push(...list),
};

// Taken now, since a script may replace the global.
const NativePromise = Promise;

/** Called with a script's exports as `this`. */
exports.migrateWithCallback = function (given) {
  return new NativePromise((resolve, reject) => {
    this.migrate(given, (error, parts) => (error ? reject(error) : resolve(parts)));
  });
};
