// Stand-ins for what the sandbox lacks. They can be loaded, passed around and extended, and fail by name when used.

// Loaders and promises read these keys of any value, so reading them must not count as a use.
const PROBES = new Set(['then', '__esModule', 'toJSON']);

/** With no `why`, it is something that Node has. `target` holds the parts that can be used. */
function absent(name, why, target = function standIn() {}) {
  const deny = () =>
    host.deny(`The script may not use ${name}: ${why ?? 'the sandbox does not supply it'}.`, !why);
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

/** What packages use of these as they load. */
const HARMLESS = {
  'node:http': { maxHeaderSize: 16384 },
  'node:worker_threads': { isMainThread: true, threadId: 0, markAsUncloneable() {} },
};

function absentModule(path, why, needsNode) {
  const harmless = host.harmlessPartsOf?.(path) ?? HARMLESS[path];
  return absent(
    path,
    needsNode ? undefined : why,
    Object.assign(function standIn() {}, harmless),
  );
}

/** A module of which only `supplied` is here. `others` names what Node has besides. */
function partly(name, supplied, others, why) {
  for (const key of others.trim().split(/\s+/)) supplied[key] ??= absent(`${name}.${key}`, why);
  return supplied;
}

module.exports = {
  absent,
  absentModule,
  partly,
  fetch: absent('fetch', 'scripts have no network'),
  WebSocket: absent('WebSocket', 'scripts have no network'),
};
