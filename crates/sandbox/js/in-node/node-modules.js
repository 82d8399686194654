// What a `node:` module is to a script in Node: the real one, unless it would tell of the machine or reach out of it.

const { nodeModule } = host;

/** These are the sandbox's own, as in QuickJS. */
const SUPPLIED = 'console fs fs/promises module os process timers timers/promises tty'.split(' ');

/** Of the modules that reach out, the parts that only compute. Packages read them as they load. */
const HARMLESS = {
  'node:http': 'METHODS STATUS_CODES maxHeaderSize validateHeaderName validateHeaderValue',
  'node:http2': 'constants',
  'node:net': 'isIP isIPv4 isIPv6',
  'node:worker_threads': 'isMainThread markAsUncloneable threadId',
};

exports.harmlessPartsOf = (path) => {
  const names = HARMLESS[path]?.split(' ') ?? [];
  return Object.fromEntries(names.map((name) => [name, nodeModule(path)[name]]));
};

function heldCrypto() {
  const [real, random] = [nodeModule('node:crypto'), require('studio:random')];
  const { getRandomValues, randomUUID } = random;
  const webcrypto = { getRandomValues, randomUUID, subtle: real.webcrypto.subtle };
  const properties = Object.getOwnPropertyDescriptors({ ...random, webcrypto });
  return Object.defineProperties({}, { ...Object.getOwnPropertyDescriptors(real), ...properties });
}

/** The function of a CommonJS module, or nothing where the sandbox has the module's source. */
exports.functionFor = (path) => {
  const name = path.slice('node:'.length);
  if (SUPPLIED.includes(name) || (name === 'perf_hooks' && host.holdsChance)) return undefined;
  return (_exports, _require, module) => {
    if (name === 'crypto' && host.holdsChance) module.exports = heldCrypto();
    // A bundle's paths have slashes on every system.
    else module.exports = nodeModule(name === 'path' ? 'node:path/posix' : path);
  };
};
