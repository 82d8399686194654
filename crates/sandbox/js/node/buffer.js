// `Buffer`: bytes to and from text, and the usual ways to cut, join and compare them.

const { toUtf8, fromUtf8, fromUtf16 } = require('studio:encoding');
const { methods, within } = require('studio:buffer-numbers');

const unitsOf = (text) => Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
const characters = (bytes, mask) => Array.from(bytes, (byte) => String.fromCharCode(byte & mask)).join('');

/** Node skips what is no base64, takes both alphabets, and stops at padding. */
function fromBase64(text) {
  const clean = characters(unitsOf(text), 0xff)
    .split('=')[0]
    .replaceAll('-', '+')
    .replaceAll('_', '/')
    .replace(/[^A-Za-z0-9+/]/g, '');
  return Uint8Array.fromBase64(clean.length % 4 === 1 ? clean.slice(0, -1) : clean);
}

const utf8 = [toUtf8, fromUtf8];
const utf16 = [(text) => new Uint8Array(unitsOf(text).buffer), fromUtf16];
const latin1 = [(text) => new Uint8Array(unitsOf(text)), (bytes) => characters(bytes, 0xff)];
const CODECS = {
  __proto__: null,
  utf8,
  utf16le: utf16,
  ucs2: utf16,
  latin1,
  binary: latin1,
  ascii: [latin1[0], (bytes) => characters(bytes, 0x7f)],
  hex: [
    (text) => Uint8Array.fromHex(/^([0-9a-f]{2})*/i.exec(characters(unitsOf(text), 0xff))[0]),
    (bytes) => bytes.toHex(),
  ],
  base64: [fromBase64, (bytes) => bytes.toBase64()],
  base64url: [fromBase64, (bytes) => bytes.toBase64({ alphabet: 'base64url', omitPadding: true })],
};

const codecNamed = (encoding) =>
  CODECS[
    String(encoding)
      .toLowerCase()
      .replace(/(?<=^utf|^ucs)-/, '')
  ];

function codec(encoding = 'utf8') {
  const found = codecNamed(encoding);
  if (!found) throw new TypeError(`Unknown encoding: ${encoding}`);
  return found;
}

function bytesOf(value, encoding) {
  if (typeof value === 'string') return codec(encoding)[0](value);
  if (value instanceof Uint8Array) return value;
  throw new TypeError('The argument must be a string, a Buffer or a Uint8Array');
}

const MOST_BYTES = 2 ** 32;
const whole = (value) => value - (value % 1) || (value > 0 && MOST_BYTES) || (value < 0 && -MOST_BYTES) || 0;
const offsetIn = (name, value, usual, most = MOST_BYTES) =>
  value === undefined ? usual : within(name, value, 0, most);

class Bytes extends Uint8Array {
  toString(encoding, start = 0, end = this.length) {
    const part = this.subarray(Math.max(whole(start), 0), Math.max(whole(end), 0));
    return part.length === 0 ? '' : codec(encoding)[1](part);
  }

  toJSON() {
    return { type: 'Buffer', data: [...this] };
  }

  slice(start, end) {
    return this.subarray(start, end);
  }

  compare(target, targetStart, targetEnd, start, end) {
    if (!(target instanceof Uint8Array)) throw new TypeError('The argument must be a Buffer or a Uint8Array');
    const partOf = (bytes, from, to) =>
      bytes.subarray(offsetIn('start', from, 0), offsetIn('end', to, bytes.length, bytes.length));
    const [other, source] = [partOf(target, targetStart, targetEnd), partOf(this, start, end)];
    const at = source.findIndex((byte, index) => byte !== other[index]);
    return Math.sign(at < 0 || at >= other.length ? source.length - other.length : source[at] - other[at]);
  }

  equals(other) {
    return this.compare(other) === 0;
  }

  copy(target, targetStart = 0, sourceStart = 0, sourceEnd = this.length) {
    const floor = (value) => (Number.isFinite(+value) ? Math.floor(value) : 0);
    const [at, end] = [targetStart, sourceEnd].map((value) => within('offset', floor(value), 0, MOST_BYTES));
    const start = within('sourceStart', floor(sourceStart), 0, this.length);
    if (at >= target.length) return 0;
    const part = this.subarray(start, Math.min(end, start + target.length - at));
    target.set(part, at);
    return part.length;
  }

  write(text, ...rest) {
    if (typeof text !== 'string') throw new TypeError('The argument must be a string');
    const [encoding, offset, length] = rest[0] === undefined ? [] : encodingFirst(rest);
    const at = offsetIn('offset', offset, 0, this.length);
    const most = offsetIn('length', length, this.length, this.length);
    const [used, bytes] = [codec(encoding || 'utf8'), bytesOf(text, encoding || 'utf8')];
    let end = Math.min(most, this.length - at, bytes.length);
    // No character is written in part.
    if (used === utf16) end -= end % 2;
    while (used === utf8 && (bytes[end] & 0xc0) === 0x80) end--;
    this.set(bytes.subarray(0, end), at);
    return end;
  }

  fill(value, ...rest) {
    if (rest[0] === undefined) rest.length = 0;
    const [encoding, offset, givenEnd] =
      typeof value === 'string' ? encodingFirst(rest) : [undefined, ...rest];
    const isText = typeof value === 'string' && value !== '';
    const pattern =
      isText || value instanceof Uint8Array ? bytesOf(value, encoding || 'utf8') : [value & 0xff];
    const start = offsetIn('offset', offset, 0);
    const end = offsetIn('end', givenEnd, this.length, this.length);
    if (start < end && pattern.length === 0) throw new TypeError("The argument 'value' is invalid");
    for (let at = start; at < end; at++) this[at] = pattern[(at - start) % pattern.length];
    return this;
  }

  indexOf(value, ...rest) {
    return search(this, 'indexOf', value, rest);
  }

  lastIndexOf(value, ...rest) {
    return search(this, 'lastIndexOf', value, rest);
  }

  includes(value, ...rest) {
    return this.indexOf(value, ...rest) >= 0;
  }
}
Object.assign(Bytes.prototype, methods, { toLocaleString: Bytes.prototype.toString });

/** An encoding may stand in the place of any of a method's optional numbers. */
function encodingFirst(values) {
  const at = values.findIndex((value) => typeof value === 'string');
  return at < 0 ? [undefined, ...values] : [values[at], ...values.slice(0, at)];
}

function search(bytes, method, value, rest) {
  const [encoding, from] = encodingFirst(rest);
  const wanted = typeof value === 'number' ? [value & 0xff] : bytesOf(value, encoding);
  const given = Number.isNaN(+from) ? (method === 'indexOf' ? 0 : bytes.length) : whole(+from);
  const start = given < 0 ? bytes.length + given : given;
  if (start < 0 && method === 'lastIndexOf' && wanted.length > 0) return -1;
  if (typeof value !== 'number' && wanted.length > 0 && codecNamed(encoding) === utf16) {
    host.differs(
      'Each version of Node searches a Buffer for UTF-16 text in its own way. Search its text instead.',
    );
  }
  return characters(bytes, 0xff)[method](characters(wanted, 0xff), start);
}

function sizeOf(size) {
  if (typeof size !== 'number') throw new TypeError('The "size" argument must be of type number');
  return within('size', size < 0 ? -1 : size - (size % 1), 0, MOST_BYTES);
}

// Old packages call it without `new`.
function Buffer(value, ...rest) {
  return typeof value === 'number' ? new Bytes(value) : Buffer.from(value, ...rest);
}
Buffer.prototype = Bytes.prototype;
Object.defineProperty(Bytes.prototype, 'constructor', { value: Buffer });
Object.defineProperty(Buffer, Symbol.species, { value: Bytes });

Object.assign(Buffer, {
  from(value, encodingOrOffset, length) {
    if (typeof value === 'string') {
      return new Bytes(bytesOf(value, (typeof encodingOrOffset === 'string' && encodingOrOffset) || 'utf8'));
    }
    if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) {
      return new Bytes(value, encodingOrOffset, length === undefined || length > 0 ? length : 0);
    }
    const object = typeof value === 'object' && value !== null ? value : {};
    const inner = object.valueOf?.() ?? object;
    if (inner !== object && ['string', 'object'].includes(typeof inner))
      return Buffer.from(inner, encodingOrOffset, length);
    if (object.length !== undefined || object.buffer instanceof ArrayBuffer) {
      return new Bytes(typeof object.length === 'number' ? Array.prototype.slice.call(object) : 0);
    }
    if (object.type === 'Buffer' && Array.isArray(object.data)) return new Bytes(object.data);
    const text = object[Symbol.toPrimitive]?.('string');
    if (typeof text === 'string') return Buffer.from(text, encodingOrOffset);
    throw new TypeError('The first argument must be a string, a Buffer, an ArrayBuffer or an array');
  },
  of: (...bytes) => new Bytes(bytes),
  alloc: (size, fill = 0, encoding = undefined) =>
    size >= 1 ? new Bytes(sizeOf(size)).fill(fill, 0, sizeOf(size), encoding) : new Bytes(sizeOf(size)),
  allocUnsafe: (size) => new Bytes(sizeOf(size)),
  allocUnsafeSlow: (size) => new Bytes(sizeOf(size)),
  byteLength(value, encoding) {
    if (typeof value !== 'string') return value?.byteLength ?? bytesOf(value);
    // Node takes these two for valid, and only counts their characters.
    if (codecNamed(encoding) === CODECS.hex) return value.length >>> 1;
    if (codecNamed(encoding)?.[0] === fromBase64)
      return (value.replace(/(?<=.)=?=$|^=$/s, '').length * 3) >>> 2;
    return bytesOf(value, codecNamed(encoding) ? encoding : 'utf8').length;
  },
  compare: (left, right) => Bytes.prototype.compare.call(left, right),
  concat(list, length) {
    if (list.length === 0) return new Bytes(0);
    const sum = list.reduce((bytes, part) => bytes + part.length, 0);
    const joined = new Bytes(offsetIn('length', length, sum));
    list.reduce((at, part) => at + Bytes.prototype.copy.call(part, joined, at), 0);
    return joined;
  },
  isBuffer: (value) => value instanceof Bytes,
  isEncoding: (encoding) => typeof encoding === 'string' && codecNamed(encoding) !== undefined,
});

module.exports = { Buffer, atob, btoa, kMaxLength: 2 ** 31 - 1, constants: { MAX_LENGTH: 2 ** 31 - 1 } };
require('studio:absent').partly('buffer', module.exports, 'Blob File SlowBuffer isAscii isUtf8 transcode');
