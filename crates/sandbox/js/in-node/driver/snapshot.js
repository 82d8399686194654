// The properties of many objects at one moment: to see whether scripts have changed any, and to put them back.

const { isMap, isProxy, isRegExp, isSet } = require('node:util/types');

const { getOwnPropertyDescriptor, getPrototypeOf, isExtensible, ownKeys } = Reflect;
const FIELDS = ['get', 'set', 'writable', 'enumerable', 'configurable'];

/** What a Map, a Set or a regular expression holds in none of its properties. */
function slotsOf(object) {
  if (isMap(object)) return [...Map.prototype.entries.call(object)].flat();
  if (isSet(object)) return [...Set.prototype.values.call(object)];
  return isRegExp(object) ? [RegExp.prototype.toString.call(object)] : [];
}

const areSame = (left, right) =>
  left.length === right.length && left.every((item, at) => Object.is(item, right[at]));
const isSameProperty = (now, then) =>
  now !== undefined &&
  Object.is(now.value, then.value) &&
  FIELDS.every((field) => now[field] === then[field]);

function isAsRecorded({ object, prototype, wasExtensible, keys, properties, slots }) {
  return (
    getPrototypeOf(object) === prototype &&
    isExtensible(object) === wasExtensible &&
    ownKeys(object).length === keys.length &&
    keys.every((key, at) => isSameProperty(getOwnPropertyDescriptor(object, key), properties[at])) &&
    areSame(slotsOf(object), slots)
  );
}

function restore({ object, prototype, keys, properties }) {
  for (const key of ownKeys(object)) if (!keys.includes(key)) Reflect.deleteProperty(object, key);
  for (const [at, key] of keys.entries()) {
    if (!isSameProperty(getOwnPropertyDescriptor(object, key), properties[at])) {
      Reflect.defineProperty(object, key, properties[at]);
    }
  }
  Reflect.setPrototypeOf(object, prototype);
}

exports.Snapshot = class {
  #records = new Map();
  size = 0;

  /** Records `roots`, and the objects up to `depth` properties away from them. No getter runs. */
  add(roots, depth, mostProperties = Number.POSITIVE_INFINITY) {
    let level = roots;
    for (let left = depth; left >= 0 && level.length > 0 && this.size <= mostProperties; left--) {
      level = level.flatMap((object) => this.#record(object));
    }
  }

  /** Gives what the object holds. */
  #record(object) {
    if (Object(object) !== object || isProxy(object) || this.#records.has(object)) return [];
    const keys = ownKeys(object);
    const properties = keys.map((key) => getOwnPropertyDescriptor(object, key));
    const [prototype, wasExtensible, slots] = [getPrototypeOf(object), isExtensible(object), slotsOf(object)];
    this.#records.set(object, { object, prototype, wasExtensible, keys, properties, slots });
    this.size += keys.length + slots.length;
    return [prototype, ...slots, ...properties.map((property) => property.value)];
  }

  holds() {
    return [...this.#records.values()].every(isAsRecorded);
  }

  /** Says whether all could be put back. What a script has frozen cannot. */
  restore() {
    const changed = [...this.#records.values()].filter((record) => !isAsRecorded(record));
    changed.forEach(restore);
    return changed.every(isAsRecorded);
  }
};
