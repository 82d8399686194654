// The pure parts of `node:util`.

const { format, inspect } = require('studio:inspect');
const { TextDecoder, TextEncoder } = require('studio:encoding');

const CUSTOM = Symbol.for('nodejs.util.promisify.custom');

function promisify(original) {
  function promised(...values) {
    return new Promise((resolve, reject) => {
      original.call(this, ...values, (error, result) => (error ? reject(error) : resolve(result)));
    });
  }
  return original[CUSTOM] ?? promised;
}
promisify.custom = CUSTOM;

/** Ours stays on one line and goes deeper, so text made with it may not be Node's. */
const shown = (name, show, isPlain) =>
  function showing(...values) {
    if (!isPlain(values)) {
      host.differs(
        `util.${name} lays out an object differently here than in Node. Use JSON.stringify for text that is stored.`,
      );
    }
    return show(...values);
  };
const isPrimitive = (value) => Object(value) !== value;

module.exports = require('studio:absent').partly(
  'util',
  {
    TextDecoder,
    TextEncoder,
    promisify,
    types: require('node:util/types'),
    format: shown(
      'format',
      format,
      (values) => values.every(isPrimitive) || /^[^%]*(%j[^%]*)+$/.test(values[0]),
    ),
    inspect: Object.assign(
      shown('inspect', inspect, ([value]) => isPrimitive(value)),
      { custom: Symbol.for('nodejs.util.inspect.custom') },
    ),
    isDeepStrictEqual: (left, right) => require('studio:equal').isDeepEqual(left, right, true),
    callbackify: (original) =>
      function withCallback(...values) {
        const callback = values.pop();
        original.apply(this, values).then((result) => callback(null, result), callback);
      },
    inherits(child, parent) {
      Object.defineProperty(child, 'super_', { value: parent, writable: true, configurable: true });
      Object.setPrototypeOf(child.prototype, parent.prototype);
    },
    deprecate: (original) => original,
    debuglog: () => Object.assign(() => {}, { enabled: false }),
    isArray: Array.isArray,
  },
  'MIMEType formatWithOptions getSystemErrorName parseArgs stripVTControlCharacters styleText',
);
