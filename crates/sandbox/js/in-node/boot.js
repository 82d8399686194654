// Node's `--eval` script. It reads the driver's modules from the first frame, and runs them in a context of their own.

(() => {
  const nodeRequire = require;
  const [fs, vm, nodeProcess] = [nodeRequire('node:fs'), nodeRequire('node:vm'), process];
  const read = (length) => {
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length; ) at += fs.readSync(0, bytes, at, length - at) || nodeProcess.exit();
    return bytes;
  };
  const sources = JSON.parse(read(read(8).readUInt32LE(0)));

  const parsingContext = vm.createContext({ scriptGlobal: globalThis, nodeProcess });
  const modules = new Map();
  function driverRequire(specifier) {
    if (specifier.startsWith('node:')) return nodeRequire(specifier);
    const name = specifier.replace(/^\.\/|\.js$/g, '');
    if (!modules.has(name)) {
      modules.set(name, {});
      const options = { parsingContext, filename: `studio:${name}` };
      const run = vm.compileFunction(`'use strict';${sources[name]}`, ['exports', 'require'], options);
      run(modules.get(name), driverRequire);
    }
    return modules.get(name);
  }
  // Later, once `--eval` is done with the global object.
  setImmediate(() => {
    // `--eval` makes a global of each of Node's modules, which a script in a file does not have.
    const evalGlobals = [
      ...nodeRequire('node:module').builtinModules,
      'require',
      'exports',
      '__filename',
      '__dirname',
    ];
    for (const name of evalGlobals)
      if (!['crypto', 'process', 'console'].includes(name)) delete globalThis[name];
    driverRequire('./main.js');
  });
})();
