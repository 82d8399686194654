// The little of the Livingdocs server that migrations meet: its function registry, and the callback form.

exports.registered = [];

exports.liServer = {
  registerInitializedHook: (hook) => hook(),
  registerMigrateFunction: (one) => void exports.registered.push(one),
  registerMigrateFunctions: (list) => void exports.registered.push(...list),
};

const Pledge = Promise;

/** Called with a script's exports as `this`. */
exports.migrateWithCallback = function (given) {
  return new Pledge((resolve, reject) => {
    this.migrate(given, (error, parts) => (error ? reject(error) : resolve(parts)));
  });
};
