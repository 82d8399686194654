// Documents in, and results out, with the notes that `src/node/values.rs` reads.

const { isProxy, isBoxedPrimitive } = require('node:util/types');
const { wellFormed } = require('./pipe.js');

const { parse } = scriptGlobal.JSON;
const scriptObject = scriptGlobal.Object;

/** By its getter, the stored digits of a long number. */
const digits = new WeakMap();
/** The number under which the worker knows an object with integer-like keys. */
const sources = new WeakMap();

/** As `MAX_DEPTH` in `mstudio-document`. */
const MOST_DEPTH = 500;
const MOST_CHARACTERS = 256 << 20;

function pin(holder, key, stored) {
  const number = holder[key];
  const get = () => number;
  function set(value) {
    scriptObject.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
  }
  digits.set(get, stored);
  Object.defineProperty(holder, key, { get, set });
}

/** Until the first long number or source, no value of a result needs to be looked up. */
let hasSpecials = false;

function withSpecials(list) {
  for (let at = 1; at < list.length; at++) {
    const { 0: path, 1: what } = list[at];
    let [holder, key] = [list, 0];
    for (let depth = 0; depth < path.length; depth++) [holder, key] = [holder[key], path[depth]];
    if (typeof what === 'string') pin(holder, key, what);
    else sources.set(holder[key], what);
    hasSpecials = true;
  }
  return list[0];
}

/** Gives the values of one envelope. */
exports.read = (text) => {
  const lists = parse(text);
  return Array.from({ length: lists.length }, (_, at) => withSpecials(lists[at]));
};

class Unstorable {
  constructor(cause) {
    this.cause = cause;
  }
}
exports.Unstorable = Unstorable;

/** The class of an object that JSON writes as `{}` although it may hold much, such as a Map. */
function hidingClass(object) {
  if (Array.isArray(object) || isProxy(object)) return undefined;
  if (Object.getPrototypeOf(object) === scriptObject.prototype || isBoxedPrimitive(object)) return undefined;
  const isOrdinary = Reflect.apply(Object.prototype.toString, object, []) === '[object Object]';
  return isOrdinary || Object.keys(object).length > 0 ? undefined : wellFormed(object.constructor?.name);
}

function noteOn(holder, key, value) {
  switch (typeof value) {
    case 'number': {
      const stored = digits.get(Object.getOwnPropertyDescriptor(holder, key)?.get);
      if (stored) return { digits: stored };
      return Number.isFinite(value)
        ? undefined
        : { standIn: Number.isNaN(value) ? 'notANumber' : 'infinity' };
    }
    case 'object': {
      if (sources.has(value)) return { source: sources.get(value) };
      const instance = value && hidingClass(value);
      return instance ? { standIn: { instance } } : undefined;
    }
    case 'undefined':
      return { standIn: 'hole' };
    case 'function':
    case 'symbol':
      return { standIn: typeof value };
    case 'bigint':
      throw new Unstorable('bigInt');
    default:
      return undefined;
  }
}

const { __lookupGetter__: getterOf } = Object.prototype;
const [scriptArrays, scriptObjects] = [scriptGlobal.Array.prototype, scriptObject.prototype];
const MOST_PLAIN_DEPTH = 64;
const MOST_PLAIN_CHARACTERS = 1 << 20;

/** How much of `room` is left after a value that JSON holds as it is. Less than 0 for any other. An object's getter does not run. */
function roomAfter(value, room, depth) {
  if (typeof value === 'string') return room - value.length;
  if (typeof value !== 'object' || value === null) {
    return value === null || typeof value === 'boolean' || Number.isFinite(value) ? room - 1 : -1;
  }
  if (depth > MOST_PLAIN_DEPTH || isProxy(value)) return -1;
  const isList = Array.isArray(value);
  if (Object.getPrototypeOf(value) !== (isList ? scriptArrays : scriptObjects) || 'toJSON' in value)
    return -1;
  const keys = isList ? undefined : Object.keys(value);
  let left = room - 1;
  for (let at = 0; at < (keys ?? value).length && left >= 0; at++) {
    const key = isList ? at : keys[at];
    left = !isList && getterOf.call(value, key) ? -1 : roomAfter(value[key], left, depth + 1);
  }
  return left;
}

/** Nothing for a value that needs notes, or has more than `most` characters. V8 is far faster with no replacer. */
function plainText(value, most) {
  return !hasSpecials && roomAfter(value, most, 0) >= 0 ? JSON.stringify(value) : undefined;
}
exports.plainText = plainText;

/** Gives the JSON text, which is empty where there is none, and the notes. */
exports.write = (root) => {
  const plain = plainText(root, MOST_PLAIN_CHARACTERS);
  if (plain) return [plain, []];
  const notes = [];
  // The objects that are being written, outermost first, and the count of each.
  const open = [];
  const counts = [];
  let count = 0;
  let characters = 0;
  function noteOther(holder, key, value) {
    while (open.length > 0 && open[open.length - 1] !== holder) open.pop();
    const type = typeof value;
    if ((type === 'undefined' || type === 'function' || type === 'symbol') && !Array.isArray(holder)) {
      const lost = value === undefined ? null : type;
      notes.push([count, { leftOut: { of: counts[open.length - 1], key: wellFormed(key), value: lost } }]);
      return;
    }
    const found = noteOn(holder, key, value);
    if (found) notes.push([count, found]);
    if (type === 'object' && value !== null) {
      if (open.includes(value)) throw new Unstorable('circular');
      counts[open.length] = count;
      if (open.push(value) > MOST_DEPTH) throw new Unstorable('tooDeep');
    }
    count++;
  }
  function note(key, value) {
    const isText = typeof value === 'string';
    characters += key.length + (isText ? value.length : 4);
    if (characters > MOST_CHARACTERS) throw new Unstorable('tooLarge');
    if (isText || typeof value === 'boolean' || (!hasSpecials && Number.isFinite(value))) count++;
    else noteOther(this, key, value);
    return value;
  }
  return [JSON.stringify(root, note) ?? '', notes];
};
