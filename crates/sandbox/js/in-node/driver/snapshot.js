// The properties of many objects at one moment: to see whether scripts have changed any, and to put them back.

const { isMap, isProxy, isRegExp, isSet } = require('node:util/types');

const { getPrototypeOf, isExtensible, ownKeys } = Reflect;
// Node 22 makes some globals when they are first looked at, and ends if that is done from another context.
const { getOwnPropertyDescriptor } = scriptGlobal.Reflect;

/** What a Map, a Set or a regular expression holds in none of its properties. */
function slotsOf(object) {
  if (typeof object === 'function') return undefined;
  if (isMap(object)) return [...Map.prototype.entries.call(object)].flat();
  if (isSet(object)) return [...Set.prototype.values.call(object)];
  return isRegExp(object) ? [RegExp.prototype.toString.call(object)] : undefined;
}

/** Thousands of built-in functions have only these, which no assignment can change. */
const isBare = (object, keys) =>
  typeof object === 'function' && keys.length === 2 && keys[0] === 'length' && keys[1] === 'name';

function recordOf(object) {
  const keys = ownKeys(object);
  const properties = isBare(object, keys) ? [] : keys.map((key) => getOwnPropertyDescriptor(object, key));
  const slots = slotsOf(object);
  return {
    object,
    prototype: getPrototypeOf(object),
    wasExtensible: isExtensible(object),
    keys,
    properties,
    slots,
  };
}

function isSameProperty(object, key, then) {
  const now = getOwnPropertyDescriptor(object, key);
  return (
    now !== undefined &&
    Object.is(now.value, then.value) &&
    now.get === then.get &&
    now.writable === then.writable
  );
}

function isAsRecorded(record) {
  const { object, keys, properties, slots } = record;
  if (ownKeys(object).length !== keys.length) return false;
  if (getPrototypeOf(object) !== record.prototype || isExtensible(object) !== record.wasExtensible)
    return false;
  for (let at = 0; at < properties.length; at++)
    if (!isSameProperty(object, keys[at], properties[at])) return false;
  const now = slots && slotsOf(object);
  return !slots || (now.length === slots.length && now.every((item, at) => Object.is(item, slots[at])));
}

function restore({ object, prototype, keys, properties }) {
  for (const key of ownKeys(object)) if (!keys.includes(key)) Reflect.deleteProperty(object, key);
  for (const [at, property] of properties.entries()) {
    if (!isSameProperty(object, keys[at], property)) Reflect.defineProperty(object, keys[at], property);
  }
  Reflect.setPrototypeOf(object, prototype);
}

exports.Snapshot = class Snapshot {
  #records = [];
  #known = new Set();
  size = 0;

  /** Records `roots`, and the objects up to `depth` properties away from them. No getter runs. */
  add(roots, depth, mostProperties = Number.POSITIVE_INFINITY) {
    let level = roots;
    for (let left = depth; left >= 0 && level.length > 0 && this.size <= mostProperties; left--) {
      const next = [];
      for (const object of level) {
        if (Object(object) === object && !this.#known.has(object) && !isProxy(object))
          this.#record(object, next);
      }
      level = next;
    }
  }

  /** Adds what the object holds to `held`. */
  #record(object, held) {
    const record = recordOf(object);
    this.#known.add(object);
    this.#records.push(record);
    this.size += record.keys.length + (record.slots?.length ?? 0);
    held.push(record.prototype);
    for (const property of record.properties) held.push(property.value);
    for (const value of record.slots ?? []) held.push(value);
  }

  /** The same objects as they are now, and what they have gained. */
  renewed(depth) {
    const [copy, gained] = [new Snapshot(), []];
    copy.#known = new Set(this.#known);
    for (const record of this.#records) {
      if (isAsRecorded(record)) copy.#records.push(record);
      else copy.#record(record.object, gained);
    }
    copy.add(gained, depth);
    return copy;
  }

  holds() {
    return this.#records.every(isAsRecorded);
  }

  /** Says whether all could be put back. What a script has frozen cannot. */
  restore() {
    const changed = this.#records.filter((record) => !isAsRecorded(record));
    changed.forEach(restore);
    return changed.every(isAsRecorded);
  }
};
