// Lets Node's event loop run until a promise has settled, and notices the work that a call leaves behind.

const { setImmediate } = require('node:timers');
const { isPromise } = require('node:util/types');
const { promiseHooks } = require('node:v8');
const { unlessItThrows } = require('./errors.js');
const { ask, tell } = require('./pipe.js');

const { then } = scriptGlobal.Promise.prototype;

/** The first error that nothing caught, in a list, since anything can be thrown. Node ends its process on one. */
let uncaught = [];
for (const event of ['uncaughtException', 'unhandledRejection'])
  nodeProcess.on(event, (error) => uncaught.push(error));

let onIdle;
nodeProcess.on('beforeExit', () => onIdle?.());

/** How many jobs the present call has asked for, with `then`, `await`, `nextTick` or `queueMicrotask`. */
let jobs = 0;
let onSettled;
exports.countJob = () => void jobs++;
promiseHooks.createHook({
  init: (_, parent) => parent && exports.countJob(),
  settled: (promise) => void onSettled?.(promise),
});

const textOf = (value) => unlessItThrows(() => JSON.stringify(value));

/**
 * Calls `done(isFulfilled, value)` from a task of its own, once `value` has settled and no job is left. The realm's timers
 * fire only while nothing else is under way, so their order does not depend on the machine's load.
 */
function settle(value, realm, done, onFulfilled) {
  let outcome;
  const check = (isIdle) => {
    if (onIdle !== checkWhenIdle) return;
    if (uncaught.length > 0) outcome = [false, uncaught[0]];
    if (outcome && (isIdle || !realm.usesThreads)) {
      onIdle = undefined;
      done(...outcome);
    } else if (isIdle) {
      ask({ timer: realm.host.timers?.nextDelay() ?? null });
      setImmediate(() => realm.host.timers.fireNext());
    }
  };
  const checkWhenIdle = () => check(true);
  onIdle = checkWhenIdle;
  const end = (isFulfilled) => (result) => {
    outcome = [isFulfilled, result];
    if (isFulfilled) onFulfilled?.(result);
    setImmediate(check, false);
  };
  const counted = jobs;
  if (isPromise(value)) Reflect.apply(then, value, [end(true), end(false)]);
  else end(true)(value);
  jobs = counted;
}

/** Runs `work`, and awaits its result. */
exports.run = (work, realm, done) => {
  uncaught = [];
  settle(work(), realm, done);
};

const leftTimer = (realm) => realm.host.timers?.endCall();

/** For a host that takes the result as it is. The jobs that are left run before the next document. */
exports.callAndReturn = (call, realm) => {
  jobs = 0;
  let result;
  try {
    result = call();
  } finally {
    if (jobs > 0) tell('leftJobs');
  }
  if (leftTimer(realm) || (jobs > 0 && !isPromise(result))) tell('pendingWork');
  return result;
};

/** For a host that awaits the result. A job that is left over, such as that of a `catch`, matters only if it writes. */
exports.callAndAwait = (call, given, realm, done) => {
  [jobs, uncaught] = [0, []];
  const mayWrite = () => jobs > 0 || realm.usesThreads;
  let [lastSettled, givenText, resultText] = [];
  onSettled = (promise) => {
    lastSettled = promise;
  };
  const result = call();
  onSettled = (promise) => {
    if (promise === result && mayWrite()) givenText = textOf(given);
  };
  onSettled(lastSettled);
  const onFulfilled = (value) => {
    if (mayWrite()) [givenText, resultText] = [givenText ?? textOf(given), textOf([value])];
  };
  const end = (isFulfilled, value) => {
    onSettled = undefined;
    const hasWritten = resultText && (givenText !== textOf(given) || resultText !== textOf([value]));
    if (isFulfilled && (leftTimer(realm) || hasWritten)) tell('pendingWork');
    done(isFulfilled, value);
  };
  settle(result, realm, end, onFulfilled);
};
