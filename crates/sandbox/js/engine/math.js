// `Math`: a preview's random numbers, and a notice where the standard leaves the last digit to the engine.

const { Math: Supplied } = host.original;
const { checked, power } = require('studio:exactness');

const APPROXIMATE =
  'acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 log log10 log1p log2 sin sinh tan tanh';

for (const name of APPROXIMATE.split(' ')) {
  const original = Supplied[name];
  Supplied[name] = (first, second) => checked(`Math.${name}`, original(first, second));
}
Supplied.pow = (base, exponent) => power('Math.pow', +base, +exponent);

// V8 scales by the largest, and sums with Kahan's correction.
Supplied.hypot = (...values) => {
  const sizes = values.map((value) => Supplied.abs(value));
  if (sizes.includes(Number.POSITIVE_INFINITY)) return Number.POSITIVE_INFINITY;
  const largest = Supplied.max(0, ...sizes);
  if (largest === 0) return 0;
  let sum = 0;
  let excess = 0;
  for (const size of sizes) {
    const term = (size / largest) * (size / largest) - excess;
    excess = sum + term - sum - term;
    sum += term;
  }
  return Supplied.sqrt(sum) * largest;
};

if (host.holdsChance) {
  const { fraction } = host.natives('chance');
  Supplied.random = () => fraction();
}

module.exports = { Math: Supplied };
