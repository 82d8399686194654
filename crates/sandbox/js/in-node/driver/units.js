// The code of the modules that this process has been given, and places in it as the worker counts them.

const { Buffer } = require('node:buffer');
const vm = require('node:vm');
const { ask, wellFormed } = require('./pipe.js');

const byPath = new Map();
const byName = new Map();

const isSupplied = (path) => /^(node|studio):/.test(path);
exports.isSupplied = isSupplied;

exports.unitAt = (path) => {
  if (isSupplied(path) && byPath.has(path)) return byPath.get(path);
  const { value, text } = ask({ unit: path });
  if (!value.isKnown) byPath.set(path, { path, code: text(), script: undefined, lines: undefined });
  const unit = Object.assign(byPath.get(path), value, { name: isSupplied(path) ? path : value.filename });
  byName.set(unit.name, unit);
  return unit;
};

/** A CommonJS module's function. `importFrom` serves its `import()`, in whichever realm is open then. */
exports.functionOf = (unit, importFrom) => {
  const importModuleDynamically = (specifier) => importFrom(specifier, unit);
  unit.script ??= new vm.Script(unit.code, { filename: unit.name, importModuleDynamically });
  return unit.script.runInThisContext({ displayErrors: false });
};

/** V8 counts a column in UTF-16 units, and the worker in bytes. */
function placeIn(unit, line, column) {
  unit.lines ??= unit.code.split('\n');
  return [unit.path, line, Buffer.byteLength((unit.lines[line - 1] ?? '').slice(0, column - 1)) + 1];
}

const FRAME = /^\s+at (?:.*? \(|async )?(\/bundles\/.*):(\d+):(\d+)\)?$/;

/** The frames of a V8 stack that are in the bundle, a line for each. */
exports.framesOf = (stack) => {
  const frames = typeof stack === 'string' ? stack.split('\n').map((line) => FRAME.exec(line)) : [];
  const places = frames.filter((frame) => byName.has(frame?.[1]));
  const shown = ([, name, line, column]) =>
    `at ${placeIn(byName.get(name), Number(line), Number(column)).join(':')}`;
  return wellFormed(places.map(shown).join('\n'));
};

Error.stackTraceLimit = 40;
// Node would otherwise use the hook that a script has set in its own context.
Error.prepareStackTrace = (_, sites) => sites.map((site) => `  at ${site}`).join('\n');
exports.runningFrames = () => exports.framesOf(new Error().stack);

const places = new WeakMap();

/** V8 tells no script where a function stands, so its text is looked for. `units` begin with the likeliest. */
exports.placeOf = (target, units) => {
  if (places.has(target)) return places.get(target);
  const text = Reflect.apply(Function.prototype.toString, target, []);
  const unit = units.find((candidate) => !candidate?.isJson && candidate?.code.includes(text));
  const before = unit?.code.slice(0, unit.code.indexOf(text)).split('\n');
  places.set(target, unit && placeIn(unit, before.length, before.at(-1).length + 1));
  return places.get(target);
};
