// `Date`: a preview's clock, and a notice where V8 reads or writes a date in its own way.

const { Date: Original } = host.original;
const { parse } = Original;
const now = host.repeatable ? host.natives('chance').now : Original.now;

// The forms that the standard defines, and the one that `toUTCString` writes.
const STANDARD = [
  /^(\d{4}|[+-]\d{6})(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/,
  /^\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT$/,
  /^$/,
];

function checked(text) {
  if (typeof text === 'string' && !STANDARD.some((form) => form.test(text))) {
    host.notice(
      'engine-difference',
      'A date that is not in ISO 8601 form is read differently by each engine. Take the text apart yourself, or confirm the result in the host.',
    );
  }
  return text;
}

const Supplied = new Proxy(Original, {
  apply: () => String(new Original(now())),
  construct(_, values, target) {
    if (values.length === 1) checked(values[0]);
    return Reflect.construct(Original, values.length === 0 ? [now()] : values, target);
  },
});

Original.now = () => now();
Original.parse = (text) => parse(checked(String(text)));
Original.prototype.constructor = Supplied;
for (const name of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']) {
  host.reroute('studio:locale', Original.prototype, name);
}
for (const name of ['toString', 'toTimeString']) host.reroute('studio:date', Original.prototype, name);

function withZoneName(original, date) {
  const text = original.call(date);
  if (Number.isNaN(date.getTime())) return text;
  // Some zones are at UTC for half of the year, under a name of their own.
  const isUtc = [0, 6].every((month) => new Original(2020, month).getTimezoneOffset() === 0);
  if (isUtc) return `${text} (Coordinated Universal Time)`;
  host.notice(
    'engine-difference',
    "The host's engine adds the time zone's name when it turns a date into text. Use toISOString().",
  );
  return text;
}

module.exports = { Date: Supplied, toString: withZoneName, toTimeString: withZoneName };
