// The random part of `node:crypto`, which is also the global `crypto`.

const { Buffer } = require('node:buffer');
const { bytes } = host.natives('chance');

const MOST_AT_ONCE = 0xffff;

function getRandomValues(array) {
  const target = new Uint8Array(array.buffer ?? array, array.byteOffset, array.byteLength);
  for (let at = 0; at < target.length; at += MOST_AT_ONCE) {
    target.set(bytes(Math.min(MOST_AT_ONCE, target.length - at)), at);
  }
  return array;
}

function randomUUID() {
  const id = bytes(16);
  id[6] = (id[6] & 0x0f) | 0x40;
  id[8] = (id[8] & 0x3f) | 0x80;
  return id.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function randomBytes(count, callback) {
  const filled = getRandomValues(Buffer.alloc(count));
  return callback ? queueMicrotask(() => callback(null, filled)) : filled;
}

function randomFillSync(array, offset = 0, count = array.byteLength - offset) {
  getRandomValues(new Uint8Array(array.buffer ?? array, (array.byteOffset ?? 0) + offset, count));
  return array;
}

Object.assign(exports, { getRandomValues, randomBytes, randomFillSync, randomUUID, webcrypto: exports });
require('studio:absent').partly(
  'crypto',
  exports,
  `createCipheriv createDecipheriv createHash createHmac createPrivateKey createPublicKey createSign createVerify
  generateKeyPairSync getHashes hash pbkdf2 pbkdf2Sync randomFill randomInt scrypt scryptSync sign subtle
  timingSafeEqual verify`,
);
