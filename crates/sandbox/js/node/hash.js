// `createHash` and its kin. The digests are native, and a hash collects its input until it is asked for one.

const { Buffer } = require('node:buffer');
const { absent } = require('studio:absent');
const { digest } = host.natives('hash');

function bytesOf(data, encoding) {
  if (typeof data === 'string') return Buffer.from(data, Buffer.isEncoding(encoding) ? encoding : 'utf8');
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  const error = new TypeError('The "data" argument must be a string, a Buffer, a TypedArray or a DataView');
  throw Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

/** Gives the function from a list of byte arrays to their digest. */
function algorithmNamed(written) {
  const name = written.toLowerCase().replace(/^rsa-|-/g, '');
  if (!digest(name, new Uint8Array())) absent(`the hash '${written}'`)();
  return Object.assign((parts) => digest(name, Buffer.concat(parts)), {
    blockBytes: /384|512/.test(name) ? 128 : 64,
  });
}

class Hash {
  #finish;
  #parts;

  constructor(finish, parts) {
    [this.#finish, this.#parts] = [finish, parts];
  }

  get #openParts() {
    if (this.#parts) return this.#parts;
    throw Object.assign(new Error('Digest already called'), { code: 'ERR_CRYPTO_HASH_FINALIZED' });
  }

  update(data, encoding) {
    this.#openParts.push(bytesOf(data, encoding));
    return this;
  }

  copy() {
    return new Hash(this.#finish, [...this.#openParts]);
  }

  digest(encoding) {
    const hash = Buffer.from(this.#finish(this.#openParts));
    this.#parts = undefined;
    return Buffer.isEncoding(encoding) ? hash.toString(encoding) : hash;
  }
}
require('studio:absent').partly('Hash', Hash.prototype, 'end on pipe read setEncoding write');

const createHash = (algorithm) => new Hash(algorithmNamed(algorithm), []);

/** By RFC 2104. */
function createHmac(algorithm, key, options) {
  const [hash, given] = [algorithmNamed(algorithm), bytesOf(key, options?.encoding)];
  const short = given.length > hash.blockBytes ? hash([given]) : given;
  const padded = (mask) => Uint8Array.from({ length: hash.blockBytes }, (_, at) => short[at] ^ mask);
  return new Hash((parts) => hash([padded(0x5c), hash([padded(0x36), ...parts])]), []);
}

module.exports = {
  createHash,
  createHmac,
  getHashes() {
    host.differs('The host has more hashes than crypto.getHashes lists here.');
    return ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];
  },
  hash: (algorithm, data, encoding = 'hex') => createHash(algorithm).update(data).digest(encoding),
};
