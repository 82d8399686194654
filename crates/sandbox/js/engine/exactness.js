// The standard leaves the last digit of most mathematical functions to the engine. This says where all engines agree.

const { abs, log2, sqrt } = host.original.Math;
const { isFinite: isFiniteNumber, isInteger, isSafeInteger } = Number;

/** From here on, a result can be whole merely because a double has no room for its fraction. */
const SURELY_WHOLE = 2 ** 32;

/** `what` names the function. */
function checked(what, result, isExact = isInteger(result) && abs(result) < SURELY_WHOLE) {
  if (isFiniteNumber(result) && !isExact) {
    host.differs(
      `${what} may differ from the host's in its last digit. That matters only where results are compared exactly.`,
    );
  }
  return result;
}

function isExactPower(base, exponent, result) {
  if (exponent === 0 || exponent === 1 || base === 1 || base === 0 || !isFiniteNumber(base * exponent))
    return true;
  // As text, QuickJS gives a few powers of two a 17th digit that they do not need.
  const hasLongText = abs(result).toExponential().indexOf('e') > 17;
  const isPowerOfTwo = isInteger(log2(abs(base))) && 2 ** log2(abs(base)) === abs(base) && !hasLongText;
  return isInteger(exponent) && (isPowerOfTwo || (isInteger(base) && exponent > 0 && isSafeInteger(result)));
}

function power(what, base, exponent) {
  // V8 computes a square and a square root exactly.
  if (exponent === 2) return base * base;
  if (exponent === 0.5 && base > 0) return sqrt(base);
  const result = base ** exponent;
  return checked(what, result, isExactPower(base, exponent, result));
}

module.exports = { checked, power };
