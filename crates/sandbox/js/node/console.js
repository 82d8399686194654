// `console`: each call becomes one log line of the running step.

const { format, inspect } = require('studio:inspect');

const printer =
  (level) =>
  (...values) =>
    host.log(level, format(...values));
const counts = new Map();
const starts = new Map();
const log = printer('log');
const error = printer('error');
const timeLog = (label = 'default') => log(`${label}: ${(host.now() - starts.get(label)).toFixed(3)}ms`);

module.exports = {
  log,
  info: log,
  debug: log,
  table: log,
  group: log,
  groupCollapsed: log,
  groupEnd() {},
  warn: printer('warn'),
  error,
  trace: error,
  dir: (value, options) => log(inspect(value, options)),
  assert(condition, ...values) {
    if (!condition) error(values.length > 0 ? `Assertion failed: ${format(...values)}` : 'Assertion failed');
  },
  count(label = 'default') {
    counts.set(label, (counts.get(label) ?? 0) + 1);
    log(`${label}: ${counts.get(label)}`);
  },
  countReset: (label = 'default') => void counts.delete(label),
  time: (label = 'default') => void starts.set(label, host.now()),
  timeLog,
  timeEnd: timeLog,
};
