// `node:module`, for `createRequire`.

const OWN = '/bundles/self/';

exports.createRequire = (from) => {
  const filename = String(from).startsWith('file:') ? require('node:url').fileURLToPath(from) : from;
  const path = require('node:path').normalize(filename);
  if (!path.startsWith('/bundles/'))
    host.deny(`The script may not require from '${path}': it is outside the bundle.`);
  // Reading it shows that the script may use that place.
  host.natives('files').read(path);
  return host.scopeOf(path.startsWith(OWN) ? path.slice(OWN.length) : path.replace('/bundles', '..')).require;
};
require('studio:absent').partly('module', exports, 'Module builtinModules isBuiltin register');
