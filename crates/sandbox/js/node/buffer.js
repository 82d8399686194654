// `Buffer`: bytes to and from text, and the usual ways to cut, join and compare them.

const { toUtf8, fromUtf8, fromUtf16 } = require('studio:encoding');

const unitsOf = (text) => Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
const characters = (bytes, mask) => Array.from(bytes, (byte) => String.fromCharCode(byte & mask)).join('');

/** Node skips what is no base64, takes both alphabets, and stops at padding. */
function fromBase64(text) {
  const clean = text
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
  hex: [(text) => Uint8Array.fromHex(/^([0-9a-f]{2})*/i.exec(text)[0]), (bytes) => bytes.toHex()],
  base64: [fromBase64, (bytes) => bytes.toBase64()],
  base64url: [fromBase64, (bytes) => bytes.toBase64({ alphabet: 'base64url', omitPadding: true })],
};

const codecNamed = (encoding) => CODECS[String(encoding).toLowerCase().replace('-', '')];

function codec(encoding) {
  const found = codecNamed(encoding || 'utf8');
  if (!found) throw new TypeError(`Unknown encoding: ${encoding}`);
  return found;
}

const bytesOf = (value, encoding) => (typeof value === 'string' ? codec(encoding)[0](value) : value);

class Bytes extends Uint8Array {
  toString(encoding, start = 0, end = this.length) {
    return codec(encoding)[1](this.subarray(Math.max(start, 0), Math.max(end, 0)));
  }

  toJSON() {
    return { type: 'Buffer', data: [...this] };
  }

  slice(start, end) {
    return this.subarray(start, end);
  }

  compare(target, targetStart, targetEnd, start, end) {
    const [source, other] = [this.subarray(start, end), target.subarray(targetStart, targetEnd)];
    const at = source.findIndex((byte, index) => byte !== other[index]);
    return Math.sign(at < 0 || at >= other.length ? source.length - other.length : source[at] - other[at]);
  }

  equals(other) {
    return this.compare(other) === 0;
  }

  copy(target, at = 0, start = 0, end = this.length) {
    const part = this.subarray(start, Math.min(end, start + target.length - at));
    target.set(part, at);
    return part.length;
  }

  write(text, ...rest) {
    const [encoding, at, length] = encodingFirst(rest);
    return Buffer.from(text, encoding).copy(this, at, 0, length);
  }

  fill(value, ...rest) {
    const [encoding, start = 0, end = this.length] = encodingFirst(rest);
    if (typeof value === 'number') return super.fill(value, start, end);
    const pattern = bytesOf(value, encoding);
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

/** An encoding may follow any of a method's optional numbers. */
const encodingFirst = (values) =>
  typeof values.at(-1) === 'string' ? [values.at(-1), ...values.slice(0, -1)] : [undefined, ...values];

function search(bytes, method, value, rest) {
  const [encoding, from] = encodingFirst(rest);
  const start = from < 0 ? bytes.length + from : from;
  if (start < 0 && method === 'lastIndexOf') return -1;
  if (typeof value === 'number') {
    const end = method === 'indexOf' ? 0 : bytes.length;
    return Uint8Array.prototype[method].call(bytes, value & 0xff, Math.max(start ?? end, 0));
  }
  return characters(bytes, 0xff)[method](characters(bytesOf(value, encoding), 0xff), start);
}

for (const type of ['Int8', 'UInt8', 'Int16', 'UInt16', 'Int32', 'UInt32', 'Float', 'Double']) {
  const viewType = { Float: 'Float32', Double: 'Float64' }[type] ?? type.replace('UI', 'Ui');
  const view = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const order of type.endsWith('8') ? [''] : ['BE', 'LE']) {
    Bytes.prototype[`read${type}${order}`] = function read(at = 0) {
      return view(this)[`get${viewType}`](at, order === 'LE');
    };
    Bytes.prototype[`write${type}${order}`] = function write(value, at = 0) {
      view(this)[`set${viewType}`](at, value, order === 'LE');
      return at + /\d+/.exec(viewType)[0] / 8;
    };
  }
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
    if (value instanceof ArrayBuffer) return new Bytes(value, encodingOrOffset, length);
    if (value === null || !['string', 'object'].includes(typeof value)) {
      throw new TypeError('The first argument must be a string, a Buffer, an ArrayBuffer or an array');
    }
    return new Bytes(value.type === 'Buffer' ? value.data : bytesOf(value, encodingOrOffset));
  },
  alloc: (size, fill = 0, encoding = 'utf8') => new Bytes(size).fill(bytesOf(fill, encoding)),
  allocUnsafe: (size) => new Bytes(size),
  allocUnsafeSlow: (size) => new Bytes(size),
  byteLength: (value, encoding) => bytesOf(value, encoding).byteLength,
  compare: (left, right) => Bytes.prototype.compare.call(left, right),
  concat(list, length = list.reduce((sum, part) => sum + part.length, 0)) {
    const whole = new Bytes(length);
    list.reduce((at, part) => at + Bytes.prototype.copy.call(part, whole, at), 0);
    return whole;
  },
  isBuffer: (value) => value instanceof Bytes,
  isEncoding: (encoding) => codecNamed(encoding) !== undefined,
});

module.exports = { Buffer, atob, btoa, kMaxLength: 2 ** 31 - 1, constants: { MAX_LENGTH: 2 ** 31 - 1 } };
require('studio:absent').partly('buffer', module.exports, 'Blob File SlowBuffer isAscii isUtf8 transcode');
