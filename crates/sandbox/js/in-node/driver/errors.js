// What a script threw, as a message for the worker.

const { isNativeError } = require('node:util/types');
const { wellFormed } = require('./pipe.js');
const { framesOf } = require('./units.js');

/** Reading what a script threw may run a getter, which may throw. */
function unlessItThrows(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}
exports.unlessItThrows = unlessItThrows;

const LONGEST_TEXT = 10_000;

exports.messageFor = (thrown) => {
  const shown = (text) => (typeof text === 'string' ? wellFormed(text.slice(0, LONGEST_TEXT)) : undefined);
  if (!isNativeError(thrown) && !unlessItThrows(() => thrown instanceof scriptGlobal.Error)) {
    const text = unlessItThrows(() => JSON.stringify(thrown)) ?? unlessItThrows(() => String(thrown));
    return { threwValue: shown(text) ?? '' };
  }
  const field = (name) => unlessItThrows(() => thrown[name]);
  const place = field('place');
  return {
    threw: {
      name: shown(field('name')),
      message: shown(field('message')),
      code: shown(field('code')),
      missingDependency: shown(field('missingDependency')),
      stack: framesOf(field('stack')),
      // A script's own errors are of its context, and so is any `place` that it gave them.
      place: place instanceof Object ? place : undefined,
    },
  };
};
