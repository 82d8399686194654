// The random part of `node:crypto`, on the numbers that the studio gives.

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
  return Buffer.from(id)
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function randomBytes(count, callback) {
  const filled = getRandomValues(Buffer.alloc(count));
  return callback ? queueMicrotask(() => callback(null, filled)) : filled;
}

function randomFillSync(array, offset = 0, count = array.byteLength - offset) {
  getRandomValues(new Uint8Array(array.buffer ?? array, (array.byteOffset ?? 0) + offset, count));
  return array;
}

const SPAN = 2 ** 48;

function randomInt(...values) {
  const callback = typeof values.at(-1) === 'function' ? values.pop() : undefined;
  const [least, end] = values.length > 1 ? values : [0, values[0]];
  const range = end - least;
  if (!Number.isSafeInteger(least) || !Number.isSafeInteger(end) || range < 1 || range >= SPAN) {
    throw new RangeError('randomInt takes two integers that are 1 to 2^48 - 1 apart');
  }
  // The last, incomplete stretch would favour small numbers.
  let drawn;
  do drawn = bytes(6).reduce((sum, byte) => sum * 256 + byte, 0);
  while (drawn >= SPAN - (SPAN % range));
  const number = least + (drawn % range);
  return callback ? queueMicrotask(() => callback(undefined, number)) : number;
}

module.exports = { getRandomValues, randomBytes, randomFillSync, randomInt, randomUUID };
