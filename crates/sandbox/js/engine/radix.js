// A fraction or a large number in another base than ten. The standard leaves its last digits to the engine, and ids such
// as `Math.random().toString(36)` end in them. These are V8's.

const { abs, floor, max, trunc } = host.original.Math;

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';

function nextAbove(number) {
  const bits = new BigUint64Array(Float64Array.of(number).buffer);
  bits[0]++;
  return new Float64Array(bits.buffer)[0];
}

/** The digits go on for as long as they tell the number from its neighbours. The first is the carry into the whole part. */
function fractionDigits(size, radix) {
  const digits = [0];
  let [rest, error] = [size - floor(size), max((nextAbove(size) - size) / 2, Number.MIN_VALUE)];
  while (rest >= error) {
    [rest, error] = [rest * radix, error * radix];
    const digit = floor(rest);
    digits.push(digit);
    rest -= digit;
    if ((rest > 0.5 || (rest === 0.5 && digit % 2 === 1)) && rest + error > 1) {
      while (digits.length > 1 && digits.at(-1) === radix - 1) digits.pop();
      digits[digits.length - 1]++;
      break;
    }
  }
  return digits;
}

/** Those that a double does not hold are zeros. */
function wholeDigits(whole, radix) {
  let [rest, text] = [whole, ''];
  for (; rest / radix >= 2 ** 53; rest /= radix) text += '0';
  do {
    const digit = rest % radix;
    [rest, text] = [(rest - digit) / radix, DIGITS[trunc(digit)] + text];
  } while (rest > 0);
  return text;
}

/** `text` is the interpreter's own. */
exports.inRadix = (number, givenRadix, text) => {
  const radix = trunc(givenRadix);
  if (radix === 10 || !Number.isFinite(number)) return text;
  const [carry, ...digits] = fractionDigits(abs(number), radix);
  const fraction = digits.length > 0 ? `.${digits.map((digit) => DIGITS[digit]).join('')}` : '';
  return (number < 0 ? '-' : '') + wholeDigits(floor(abs(number)) + carry, radix) + fraction;
};
