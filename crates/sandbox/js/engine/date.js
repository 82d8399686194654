// `Date`: a preview's clock, local time by the standard, and a notice where V8 reads or writes a date in its own way.

const { Date: Original } = host.original;
const { parse } = Original;
const now = host.holdsChance ? host.natives('chance').now : Original.now;

// The forms that the standard defines, and the one that `toUTCString` writes.
const STANDARD = [
  /^(?!-000000)(\d{4}|[+-]\d{6})(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)?)?$/,
  /^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), (0[1-9]|[12]\d|3[01]) (Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [1-9]\d{3} ([01]\d|2[0-3])(:[0-5]\d){2} GMT$/,
  /^$/,
];

function checked(text) {
  if (!STANDARD.some((form) => form.test(text))) {
    host.differs(
      'A date that is not in ISO 8601 form is read differently by each engine. Take the text apart yourself, or confirm the result in the host.',
    );
  }
  return text;
}

const MINUTE = 60e3;
const DAY = 864e5;
const LAST_TIME = 864e13;
const { abs, trunc } = host.original.Math;
const { getTime, setTime, getTimezoneOffset } = Original.prototype;
const zone = host.natives('zone');

/** How far UTC is ahead of local time. An old date's offset can have seconds, which the interpreter drops. */
function offsetAt(time) {
  const seconds = zone.secondsAhead(time);
  // Zones that have agreed since 1970 share their earlier history in Node's data, and not in every system's.
  if (time < -2 * DAY && zone.isUtc(time) === false) {
    host.differs(
      "Before 1970, the host's data on a time zone may not be this machine's. Use the UTC methods.",
    );
  }
  if (abs(abs(time) - LAST_TIME) < DAY && seconds !== 0) {
    host.differs("On the last day that a Date can hold, local time is not the host's. Use the UTC methods.");
  }
  return seconds === undefined ? getTimezoneOffset.call(new Original(time)) * MINUTE : seconds * -1000;
}

// No zone's offset has had seconds since then.
const WHOLE_MINUTES_SINCE = Original.UTC(1973, 0);

/** Has the method `name` answer from `ofWall`, which gets a date that shows the local time in UTC. */
function readWithSeconds(name, ofWall) {
  const original = Original.prototype[name];
  Original.prototype[name] = function get() {
    const time = getTime.call(this);
    const wall = time < WHOLE_MINUTES_SINCE && new Original(time - offsetAt(time));
    return wall && !Number.isNaN(getTime.call(wall)) ? ofWall(wall) : original.call(this);
  };
}

for (const part of ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds']) {
  const getInUtc = Original.prototype[`getUTC${part}`];
  readWithSeconds(`get${part}`, (wall) => getInUtc.call(wall));
}
Original.prototype.getTimezoneOffset = function get() {
  return trunc(offsetAt(getTime.call(this)) / MINUTE) + 0;
};
readWithSeconds('getYear', (wall) => wall.getUTCFullYear() - 1900);
readWithSeconds('toDateString', (wall) => wall.toUTCString().replace(/, (\S+) (\S+) (\S+).*/, ' $2 $1 $3'));

/**
 * The instant at which a local clock shows `wall`. The interpreter's own is an hour off near a clock change.
 * A time that is skipped, or shown twice, has the offset from before the change.
 */
function instantOf(wall) {
  const offsets = [wall - DAY, wall + DAY].map(offsetAt).filter(Number.isFinite);
  return wall + (offsets.find((offset) => offsetAt(wall + offset) === offset) ?? offsets[0]);
}

function read(text) {
  if (!STANDARD[0].test(checked(text))) return parse(text);
  // The interpreter reads no more than nine decimals.
  const short = text.replace(/(\.\d{3})\d+/, '$1');
  return /[T ][\d:.]+$/.test(short) ? instantOf(parse(`${short.replace(' ', 'T')}Z`)) : parse(short);
}

function primitiveOf(value) {
  if (Object(value) !== value) return value;
  const converted = value[Symbol.toPrimitive]?.('default') ?? value.valueOf();
  return Object(converted) === converted ? value.toString() : converted;
}

function argumentOf(values) {
  if (values.length === 0) return now();
  if (values.length > 1) return instantOf(Original.UTC(...values));
  const value = values[0] instanceof Original ? values[0] : primitiveOf(values[0]);
  return typeof value === 'string' ? read(value) : value;
}

for (const part of ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']) {
  const setInUtc = Original.prototype[`setUTC${part}`];
  Original.prototype[`set${part}`] = function set(...values) {
    const time = getTime.call(this);
    return setTime.call(this, instantOf(setInUtc.apply(new Original(time - offsetAt(time)), values)));
  };
}

Original.prototype.setYear = function setYear(year) {
  const whole = trunc(year);
  return this.setFullYear(whole >= 0 && whole < 100 ? 1900 + whole : whole);
};

const Supplied = new Proxy(Original, {
  apply: () => String(new Original(now())),
  construct: (_, values, target) => Reflect.construct(Original, [argumentOf(values)], target),
});

Original.now = () => now();
Original.parse = (text) => read(String(text));
Original.prototype.constructor = Supplied;
for (const name of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']) {
  host.reroute('studio:locale', Original.prototype, name);
}
for (const name of ['toString', 'toTimeString']) host.reroute('studio:date', Original.prototype, name);

function withZoneName(original, date) {
  const text = original.call(date);
  if (Number.isNaN(date.getTime())) return text;
  // Some zones are at UTC for half of the year, under a name of their own.
  const isUtc =
    zone.isUtc(date.getTime()) ??
    [0, 6].every((month) => new Original(2020, month).getTimezoneOffset() === 0);
  if (isUtc) return `${text} (Coordinated Universal Time)`;
  host.differs(
    "The host's engine adds the time zone's name when it turns a date into text. Use toISOString().",
  );
  return text;
}

module.exports = { Date: Supplied, toString: withZoneName, toTimeString: withZoneName };
