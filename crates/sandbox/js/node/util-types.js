// `util.types`.

const tagged = (pattern) => (value) =>
  Object(value) === value && pattern.test(Object.prototype.toString.call(value).slice(8, -1));

const TAGS = `ArrayBuffer AsyncFunction BigInt64Array BigUint64Array DataView Date Float32Array Float64Array
  GeneratorFunction Int8Array Int16Array Int32Array Map Promise RegExp Set SharedArrayBuffer Uint8Array
  Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakSet`;

for (const tag of TAGS.split(/\s+/)) exports[`is${tag}`] = tagged({ test: (actual) => actual === tag });
for (const tag of ['Arguments', 'BigInt', 'Boolean', 'Generator', 'Number', 'String', 'Symbol']) {
  exports[`is${tag}Object`] = tagged({ test: (actual) => actual === tag });
}
exports.isNativeError = tagged(/^Error$/);
exports.isAnyArrayBuffer = tagged(/ArrayBuffer$/);
exports.isBoxedPrimitive = tagged(/^(BigInt|Boolean|Number|String|Symbol)$/);
exports.isArrayBufferView = ArrayBuffer.isView;
exports.isTypedArray = (value) => ArrayBuffer.isView(value) && !exports.isDataView(value);
