// Stand-ins for what the sandbox lacks. They can be loaded, passed around and extended, and fail by name when used.

// Loaders and promises read these keys of any value, so reading them must not count as a use.
const PROBES = new Set(['then', '__esModule', 'toJSON']);

function absent(name, why) {
  const deny = () => host.deny(`The script may not use ${name}: ${why}.`);
  const target = function standIn() {};
  return new Proxy(target, {
    apply: deny,
    construct: deny,
    get(_, key) {
      if (key === Symbol.toPrimitive) return deny;
      if (typeof key === 'symbol' || PROBES.has(key) || key in target) return target[key];
      return absent(`${name}.${key}`, why);
    },
  });
}

/** A module of which only `supplied` is here. `others` names what Node has besides. */
function partly(name, supplied, others, why = 'the sandbox does not supply it') {
  for (const key of others.trim().split(/\s+/)) supplied[key] ??= absent(`${name}.${key}`, why);
  return supplied;
}

module.exports = {
  absent,
  partly,
  fetch: absent('fetch', 'scripts have no network'),
  WebSocket: absent('WebSocket', 'scripts have no network'),
};
