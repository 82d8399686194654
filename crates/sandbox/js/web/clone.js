// `structuredClone`.

const ERRORS = { EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError };

function refuse(value) {
  throw new DOMException(`${String(value)} could not be cloned.`, 'DataCloneError');
}

/** A copy of the same kind, without what it holds. */
function shell(value, copies) {
  if (Array.isArray(value)) return new Array(value.length);
  if (ArrayBuffer.isView(value)) {
    const Kind = value instanceof Uint8Array ? Uint8Array : value.constructor;
    return new Kind(clone(value.buffer, copies), value.byteOffset, value.length ?? value.byteLength);
  }
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  switch (tag) {
    case 'Map':
      return new Map();
    case 'Set':
      return new Set();
    case 'Date':
      return new Date(value.getTime());
    case 'RegExp':
      return new RegExp(value.source, value.flags);
    case 'ArrayBuffer':
      return value.slice(0);
    case 'Error':
      return new (ERRORS[value.name] ?? Error)(value.message);
    default:
      if (/^(Number|String|Boolean|BigInt)$/.test(tag)) return Object(value.valueOf());
      return /^(Weak.*|Promise|Symbol|.*Generator)$/.test(tag) ? refuse(value) : {};
  }
}

function clone(value, copies) {
  if (typeof value === 'function' || typeof value === 'symbol') refuse(value);
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = shell(value, copies);
  copies.set(value, copy);
  if (copy instanceof Map) {
    for (const [key, item] of value) copy.set(clone(key, copies), clone(item, copies));
  } else if (copy instanceof Set) {
    for (const item of value) copy.add(clone(item, copies));
  } else if (Array.isArray(copy) || Object.getPrototypeOf(copy) === Object.prototype) {
    for (const key of Object.keys(value)) {
      const item = clone(value[key], copies);
      if (key !== '__proto__') copy[key] = item;
      else
        Object.defineProperty(copy, key, {
          value: item,
          writable: true,
          enumerable: true,
          configurable: true,
        });
    }
  }
  return copy;
}

exports.structuredClone = (value) => clone(value, new Map());
