// The methods of `Buffer` that read and write numbers.

/** Gives a whole number from `least` to `most`. */
function within(name, value, least, most) {
  if (typeof value !== 'number') throw new TypeError(`The "${name}" argument must be of type number`);
  if (!Number.isInteger(value) || value < least || value > most) {
    const message = `The value of "${name}" is out of range. It must be an integer from ${least} to ${most}`;
    throw Object.assign(new RangeError(message), { code: 'ERR_OUT_OF_RANGE' });
  }
  return value;
}

/** The positions of a number's bytes, the most significant first. */
function positions(buffer, offset, size, order) {
  within('offset', offset, 0, buffer.length - size);
  return Array.from({ length: size }, (_, at) => offset + (order === 'LE' ? size - 1 - at : at));
}

function readInteger(buffer, offset, size, order, isSigned) {
  const whole = positions(buffer, offset, size, order).reduce(
    (sum, at) => (sum << 8n) | BigInt(buffer[at]),
    0n,
  );
  return isSigned ? BigInt.asIntN(8 * size, whole) : whole;
}

function writeInteger(buffer, value, offset, size, order, isSigned) {
  // For one byte, Node looks at the offset's type first.
  if (size === 1 && typeof offset !== 'number') within('offset', offset);
  const span = 1n << BigInt(8 * size);
  const first = isSigned ? -span / 2n : 0n;
  const [least, most] = [first, first + span - 1n].map(typeof value === 'bigint' ? BigInt : Number);
  if (value < least || value > most) {
    throw Object.assign(new RangeError('The value of "value" is out of range'), { code: 'ERR_OUT_OF_RANGE' });
  }
  const leastFirst = positions(buffer, offset, size, order).reverse();
  let rest = size === 8 ? value : BigInt(value - (value % 1) || 0);
  for (const at of leastFirst) {
    buffer[at] = Number(rest & 0xffn);
    rest >>= 8n;
  }
  return offset + size;
}

const methods = {};

/** With no `size`, the caller gives it. */
function addInteger(name, size, order, isSigned) {
  const sizeOf = (given) => size ?? within('byteLength', given, 1, 6);
  const offsetOf = (given) => (given !== undefined ? given : size ? 0 : within('offset', given));
  function read(offset, givenSize) {
    const value = readInteger(this, offsetOf(offset), sizeOf(givenSize), order, isSigned);
    return size === 8 ? value : Number(value);
  }
  function write(value, offset, givenSize) {
    return writeInteger(
      this,
      size === 8 ? value : +value,
      offsetOf(offset),
      sizeOf(givenSize),
      order,
      isSigned,
    );
  }
  for (const spelling of [name, name.replace('UI', 'Ui')]) {
    Object.assign(methods, { [`read${spelling}${order}`]: read, [`write${spelling}${order}`]: write });
  }
}

function addFloat(name, size, order) {
  const viewAt = (buffer, offset) =>
    new DataView(buffer.buffer, buffer.byteOffset + within('offset', offset, 0, buffer.length - size), size);
  methods[`read${name}${order}`] = function read(offset = 0) {
    return viewAt(this, offset)[`getFloat${8 * size}`](0, order === 'LE');
  };
  methods[`write${name}${order}`] = function write(value, offset = 0) {
    viewAt(this, offset)[`setFloat${8 * size}`](0, value, order === 'LE');
    return offset + size;
  };
}

for (const type of ['Int', 'UInt']) {
  addInteger(`${type}8`, 1, '', type === 'Int');
  for (const order of ['BE', 'LE']) {
    const sizes = { [type]: undefined, [`${type}16`]: 2, [`${type}32`]: 4, [`Big${type}64`]: 8 };
    for (const [name, size] of Object.entries(sizes)) addInteger(name, size, order, type === 'Int');
  }
}
for (const order of ['BE', 'LE']) {
  addFloat('Float', 4, order);
  addFloat('Double', 8, order);
}
for (const size of [2, 4, 8]) {
  methods[`swap${8 * size}`] = function swap() {
    if (this.length % size !== 0) throw new RangeError(`Buffer size must be a multiple of ${8 * size}-bits`);
    for (let at = 0; at < this.length; at += size) this.subarray(at, at + size).reverse();
    return this;
  };
}

module.exports = { methods, within };
