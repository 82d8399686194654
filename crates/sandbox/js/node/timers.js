// Timers. Rust sleeps until the next one is due, and then fires it.

const chance = host.holdsChance ? host.natives('chance') : undefined;
const pending = new Set();
let lastId = 0;
let lastIdOfEarlierCalls = 0;
// Advances only as timers fire, so that their order does not depend on the machine's load.
let turn = 0;

class Timeout {
  id = ++lastId;
  keepsAlive = true;

  ref() {
    return Object.assign(this, { keepsAlive: true });
  }

  unref() {
    return Object.assign(this, { keepsAlive: false });
  }

  hasRef() {
    return this.keepsAlive;
  }

  refresh() {
    return start(this);
  }

  close() {
    clear(this);
    return this;
  }

  [Symbol.toPrimitive]() {
    return this.id;
  }
}

function schedule(callback, delay, values, repeats) {
  if (typeof callback !== 'function') throw new TypeError("A timer's callback must be a function");
  const timer = Object.assign(new Timeout(), { run: () => callback(...values), delay, repeats });
  return start(timer);
}

function start(timer) {
  pending.add(Object.assign(timer, { due: host.now() + timer.delay, turn: turn + timer.delay }));
  return timer;
}

function clear(timer) {
  for (const candidate of pending) if (candidate.id === Number(timer)) pending.delete(candidate);
}

function next() {
  let first;
  for (const timer of pending) if (first === undefined || timer.turn < first.turn) first = timer;
  return first;
}

// Node runs a timer after 1 ms when its delay is missing or out of range.
const inRange = (delay) => (delay >= 1 && delay < 2 ** 31 ? Number(delay) : 1);

host.timers = {
  /** Whether the call has left a timer that Node would wait for. */
  endCall() {
    const isLeft = [...pending].some((timer) => timer.id > lastIdOfEarlierCalls && timer.keepsAlive);
    lastIdOfEarlierCalls = lastId;
    return isLeft;
  },
  nextDelay: () => (pending.size === 0 ? undefined : Math.max(0, next().due - host.now())),
  fireNext() {
    const timer = next();
    chance?.wait(timer.turn - turn);
    turn = timer.turn;
    pending.delete(timer);
    if (timer.repeats) start(timer);
    timer.run();
  },
};

const schedulers = {
  setTimeout: (callback, delay, ...values) => schedule(callback, inRange(delay), values, false),
  setInterval: (callback, delay, ...values) => schedule(callback, inRange(delay), values, true),
  setImmediate: (callback, ...values) => schedule(callback, 0, values, false),
  clearTimeout: clear,
  clearInterval: clear,
  clearImmediate: clear,
};

schedulers.setTimeout[Symbol.for('nodejs.util.promisify.custom')] = (delay, value) =>
  require('node:timers/promises').setTimeout(delay, value);

module.exports = schedulers;
