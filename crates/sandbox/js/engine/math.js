// `Math`: a preview's random numbers, and a notice where the standard leaves the last digit to the engine.

const { Math: Supplied } = host.original;

const APPROXIMATE =
  'acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 log log10 log1p log2 pow sin sinh tan tanh';

for (const name of APPROXIMATE.split(' ')) {
  const original = Supplied[name];
  Supplied[name] = (first, second) => {
    // V8 computes a square and a square root exactly.
    if (name === 'pow' && second === 2) return Number(first) * Number(first);
    if (name === 'pow' && second === 0.5 && first > 0) return Supplied.sqrt(first);
    const result = original(first, second);
    if (Number.isFinite(result) && !Number.isSafeInteger(result)) {
      host.notice(
        'engine-difference',
        `Math.${name} may differ from the host's in its last digit. That matters only where results are compared exactly.`,
      );
    }
    return result;
  };
}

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

if (host.repeatable) {
  const { fraction } = host.natives('chance');
  Supplied.random = () => fraction();
}

module.exports = { Math: Supplied };
