// Node's own `Date`, `Math`, `Intl` and `crypto`, on the clock and the random numbers that the studio holds.

const { Date: Original, Math: Supplied, Intl: Formats } = host.original;
const { now, fraction } = host.natives('chance');

const HeldDate = new Proxy(Original, {
  apply: () => String(new Original(now())),
  construct: (_, values, target) => Reflect.construct(Original, values.length > 0 ? values : [now()], target),
});
Original.now = () => now();
Original.prototype.constructor = HeldDate;
Supplied.random = () => fraction();

// With no date, these format the present.
const { prototype } = Formats.DateTimeFormat;
const { formatToParts } = prototype;
const { get: formatOf } = Object.getOwnPropertyDescriptor(prototype, 'format');
prototype.formatToParts = function withHeldClock(date = now()) {
  return formatToParts.call(this, date);
};
Object.defineProperty(prototype, 'format', {
  get() {
    const format = formatOf.call(this);
    return (date = now()) => format(date);
  },
});

module.exports = {
  Date: HeldDate,
  Math: Supplied,
  Intl: Formats,
  get crypto() {
    return require('node:crypto').webcrypto;
  },
};
