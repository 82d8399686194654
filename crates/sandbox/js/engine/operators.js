// What `src/modules/operators.rs` turns some operators into.

const { checked, power: powerOfNumbers } = require('studio:exactness');

const NAME = '__mstudioOperators';
const WHAT = 'The result of **';

/** Gives a number or a BigInt, and runs an object's `valueOf` once, as the operator does. */
const numeric = (value) => -(-value);

/** For `**=` it gets only the result. */
function power(...operands) {
  const [base, exponent] = operands.map(numeric);
  if (operands.length === 1) return checked(WHAT, base);
  const areNumbers = typeof base === 'number' && typeof exponent === 'number';
  return areNumbers ? powerOfNumbers(WHAT, base, exponent) : base ** exponent;
}

/** Gets the text for `eval` or `Function`. */
function code(given) {
  if ([given].flat().some((text) => typeof text === 'string' && /[^/*]\*\*[^/*]/.test(text))) {
    host.differs(`${WHAT} in code that is made from text may differ from the host's in its last digit.`);
  }
  return given;
}

const isNumeric = (value) => typeof value === 'number' || typeof value === 'bigint';

/** QuickJS can put a negative BigInt and a negative number in the wrong order. Their opposites it orders well. */
const isRisky = (left, right) =>
  typeof left !== typeof right && isNumeric(left) && isNumeric(right) && left < 0;

const operators = {
  power,
  code,
  // QuickJS spreads a string into an object as nothing, and V8 as its characters.
  spread: (value) => (typeof value === 'string' ? Object(value) : value),
  isLess: (left, right) => (isRisky(left, right) ? -left > -right : left < right),
  isAtMost: (left, right) => (isRisky(left, right) ? -left >= -right : left <= right),
  isMore: (left, right) => (isRisky(left, right) ? -left < -right : left > right),
  isAtLeast: (left, right) => (isRisky(left, right) ? -left <= -right : left >= right),
};
Object.defineProperty(globalThis, NAME, { value: operators });

host.reroute('studio:operators', Function.prototype, 'toString');
exports.toString = (original, target) => {
  const text = Reflect.apply(original, target, []);
  if (text.includes(`${NAME}.`))
    host.differs("This function's source text is not as it was written, since QuickJS runs a copy.");
  return text;
};
