// `node:assert`. A failure's own wording is ours; a message that the script gives is kept.

const { isDeepEqual, isLooselyEqual } = require('studio:equal');
const { inspect } = require('studio:inspect');

class AssertionError extends Error {
  name = 'AssertionError';
  code = 'ERR_ASSERTION';

  constructor({ message, actual, expected, operator }) {
    super(message ?? `${inspect(actual)} ${operator} ${inspect(expected)}`);
    Object.assign(this, { actual, expected, operator, generatedMessage: message === undefined });
  }
}

function fail(message = 'Failed', details = {}) {
  throw message instanceof Error ? message : new AssertionError({ ...details, message });
}

const comparing = (operator, holds) => (actual, expected, message) => {
  if (holds(actual, expected)) return;
  fail(message ?? `${operator} failed for ${inspect(actual)} and ${inspect(expected)}`, {
    actual,
    expected,
    operator,
  });
};

function fits(error, expected) {
  if (expected === undefined || typeof expected === 'string') return true;
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === 'function') {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !(expected.prototype instanceof Error) && expected(error) === true;
  }
  const keys = [...Object.keys(expected), ...(expected instanceof Error ? ['name', 'message'] : [])];
  const has = (key) =>
    expected[key] instanceof RegExp && typeof error[key] === 'string'
      ? expected[key].test(error[key])
      : isDeepEqual(error[key], expected[key], true);
  return keys.every(has);
}

/** `thrown` holds the error, or is empty. */
function expectError(thrown, expected, message = typeof expected === 'string' ? expected : undefined) {
  if (thrown.length === 0) fail(message ?? 'Missing expected exception.');
  if (!fits(thrown[0], expected)) fail(message ?? `An unexpected error was thrown: ${inspect(thrown[0])}`);
}

function expectNone(thrown) {
  if (thrown.length > 0) fail(`Got unwanted exception: ${inspect(thrown[0])}`);
}

function thrownBy(work) {
  try {
    work();
    return [];
  } catch (error) {
    return [error];
  }
}

const rejectionOf = (work) =>
  (async () => (typeof work === 'function' ? work() : work))().then(
    () => [],
    (error) => [error],
  );

function ok(value, message) {
  if (!value) fail(message ?? 'The expression evaluated to a falsy value', { actual: value, expected: true });
}

const assert = Object.assign((value, message) => ok(value, message), {
  AssertionError,
  ok,
  fail: (message) => fail(message),
  ifError: (value) =>
    value === undefined || value === null || fail(`ifError got unwanted exception: ${inspect(value)}`),
  throws: (work, expected, message) => expectError(thrownBy(work), expected, message),
  doesNotThrow: (work) => expectNone(thrownBy(work)),
  rejects: async (work, expected, message) => expectError(await rejectionOf(work), expected, message),
  doesNotReject: async (work) => expectNone(await rejectionOf(work)),
});

for (const [name, opposite, holds] of [
  ['equal', 'notEqual', isLooselyEqual],
  ['strictEqual', 'notStrictEqual', Object.is],
  ['deepEqual', 'notDeepEqual', (left, right) => isDeepEqual(left, right, false)],
  ['deepStrictEqual', 'notDeepStrictEqual', (left, right) => isDeepEqual(left, right, true)],
  ['match', 'doesNotMatch', (text, pattern) => typeof text === 'string' && pattern.test(text)],
]) {
  assert[name] = comparing(name, holds);
  assert[opposite] = comparing(opposite, (left, right) => !holds(left, right));
}

assert.strict = Object.assign((value, message) => ok(value, message), assert, {
  equal: assert.strictEqual,
  notEqual: assert.notStrictEqual,
  deepEqual: assert.deepStrictEqual,
  notDeepEqual: assert.notDeepStrictEqual,
});
assert.strict.strict = assert.strict;

module.exports = assert;
