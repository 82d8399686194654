// Frames to and from the worker: two lengths, JSON text, and bytes. Reading blocks, so nothing else runs meanwhile.

const { readSync, writeSync } = require('node:fs');
const { Buffer } = require('node:buffer');

// Taken now, since a script may replace them.
const { allocUnsafeSlow } = Buffer;
const { utf8Slice } = Buffer.prototype;
const encoder = new (require('node:util').TextEncoder)();
const encodeInto = encoder.encodeInto.bind(encoder);

const LENGTH_BYTES = 8;
const USUAL_BYTES = 1 << 16;
const [input, output] = [allocUnsafeSlow(USUAL_BYTES), allocUnsafeSlow(USUAL_BYTES)];
const lengthsOf = (frame) => new DataView(frame.buffer, 0, LENGTH_BYTES);
const textOf = (bytes, start, end) => Reflect.apply(utf8Slice, bytes, [start, end]);

function fill(bytes, filled, wanted) {
  let at = filled;
  while (at < wanted) at += readSync(0, bytes, at, bytes.length - at) || nodeProcess.reallyExit(0);
  return at;
}

/** The worker sends one frame and then waits, so no read takes a part of the next. The body lasts until that one. */
exports.receive = () => {
  const filled = fill(input, 0, LENGTH_BYTES);
  const headEnd = LENGTH_BYTES + lengthsOf(input).getUint32(0, true);
  const end = headEnd + lengthsOf(input).getUint32(4, true);
  const frame = end > USUAL_BYTES ? allocUnsafeSlow(end) : input;
  if (frame !== input) new Uint8Array(frame.buffer).set(input);
  fill(frame, filled, end);
  return {
    head: JSON.parse(textOf(frame, LENGTH_BYTES, headEnd)),
    text: () => textOf(frame, headEnd, end),
    bytes: () => new Uint8Array(frame.buffer, headEnd, end - headEnd),
  };
};

exports.send = (head, body = '') => {
  const json = JSON.stringify(head);
  // No code unit takes more than three bytes, and pages that are never written cost nothing.
  const most = LENGTH_BYTES + 3 * (json.length + body.length);
  const frame = most > USUAL_BYTES ? allocUnsafeSlow(most) : output;
  let end = LENGTH_BYTES;
  for (const [index, part] of [json, body].entries()) {
    const { written } = encodeInto(part, new Uint8Array(frame.buffer, end));
    lengthsOf(frame).setUint32(4 * index, written, true);
    end += written;
  }
  for (let at = 0; at < end; ) at += writeSync(1, frame, at, end - at);
};

exports.tell = (remark) => exports.send({ tell: remark });

const ScriptError = scriptGlobal.Error;

/** Gives the answer's frame, or throws its error into the script. */
exports.ask = (question, body) => {
  exports.send({ ask: question }, body);
  const frame = exports.receive();
  if (!frame.head.error) return { ...frame, value: frame.head.value };
  const { message, code, place, missingDependency } = frame.head.error;
  const fields = Object.entries({ name: '', code, place, missingDependency }).filter(
    ([, value]) => value !== null,
  );
  throw Object.assign(new ScriptError(message), Object.fromEntries(fields));
};

/** The worker's JSON reader takes no half of a surrogate pair. */
exports.wellFormed = (text) => `${text}`.toWellFormed();
