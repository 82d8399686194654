// `node:module`, for `createRequire`.

const SELF_FOLDER = '/bundles/self/';

exports.createRequire = (from) => {
  const filename = String(from).startsWith('file:') ? require('node:url').fileURLToPath(from) : from;
  const path = require('node:path').normalize(filename);
  if (!path.startsWith('/bundles/'))
    host.deny(`The script may not require from '${path}': it is outside the bundle.`);
  // The read throws where the path is out of the script's reach.
  host.natives('files').read(path);
  return host.scopeOf(
    path.startsWith(SELF_FOLDER) ? path.slice(SELF_FOLDER.length) : path.replace('/bundles', '..'),
  ).require;
};
require('studio:absent').partly('module', exports, 'Module builtinModules isBuiltin register');
