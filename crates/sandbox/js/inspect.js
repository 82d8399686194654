// Shows values as Node's console does, on one line.

const MOST_ITEMS = 100;

const quote = (text) =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
const showKey = (key) => (/^[A-Za-z_]\w*$/.test(key) ? key : quote(key));

function wrap(open, entries, close) {
  return entries.length === 0 ? open + close : `${open} ${entries.join(', ')} ${close}`;
}

function showObject(value, depth, seen) {
  if (seen.includes(value)) return '[Circular]';
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
  const name = value.constructor?.name ?? 'Object';
  if (depth < 0) return `[${name}]`;
  const inner = (item) => show(item, depth - 1, [...seen, value]);
  if (Array.isArray(value)) {
    const more = value.length > MOST_ITEMS ? [`... ${value.length - MOST_ITEMS} more items`] : [];
    return wrap('[', [...Array.from(value.slice(0, MOST_ITEMS), inner), ...more], ']');
  }
  if (value instanceof Set) return wrap(`Set(${value.size}) {`, Array.from(value, inner), '}');
  if (value instanceof Map) {
    const pairs = Array.from(value, ([key, item]) => `${inner(key)} => ${inner(item)}`);
    return wrap(`Map(${value.size}) {`, pairs, '}');
  }
  const members = Object.keys(value).map((key) => `${showKey(key)}: ${inner(value[key])}`);
  return wrap(name === 'Object' ? '{' : `${name} {`, members, '}');
}

function show(value, depth, seen) {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return value.name ? `[Function: ${value.name}]` : '[Function (anonymous)]';
  if (typeof value === 'object' && value !== null) return showObject(value, depth, seen);
  return Object.is(value, -0) ? '-0' : String(value);
}

function inspect(value, options) {
  return show(value, options?.depth === null ? Number.POSITIVE_INFINITY : (options?.depth ?? 4), []);
}

const plain = (value) => (typeof value === 'string' ? value : inspect(value));
const conversions = {
  s: plain,
  d: (value) => inspect(typeof value === 'bigint' ? value : Number(value)),
  i: (value) => inspect(Number.parseInt(value, 10)),
  f: (value) => inspect(Number.parseFloat(value)),
  j: (value) => JSON.stringify(value),
  o: inspect,
  O: inspect,
  c: () => '',
};

function format(...values) {
  if (typeof values[0] !== 'string' || values.length === 1) return values.map(plain).join(' ');
  const head = values.shift().replace(/%([sdifjoOc%])/g, (whole, letter) => {
    if (letter === '%') return '%';
    return values.length === 0 ? whole : conversions[letter](values.shift());
  });
  return [head, ...values.map(plain)].join(' ');
}

module.exports = { format, inspect };
