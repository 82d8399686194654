// What an instrumented script calls. Each probe gives back the value that the script would have had.

const { ABSENT, isOpen, peek, eachObject, shown } = require('studio:plain');
const ledger = require('studio:ledger');
const { is, defineProperty } = Object;
const { get, set, deleteProperty } = Reflect;
const Watched = Proxy;

function report(site, before, after) {
  if (site >= 0 && host.assigned(site, !is(before, after))) host.show(site, shown(before), shown(after));
}

function wrote({ site, holder }, key, before, after) {
  report(site, before, after);
  if (!is(before, after)) ledger.note(site, holder, key, before, after);
}

// In `a.b = c`, the probe replaces `a` for this one write. So the interpreter still decides the order
// of evaluation, what `+=` and `??=` mean, and whether a refused write throws.
const watching = {
  __proto__: null,
  get({ site, holder, depth }, key) {
    const value = get(holder, key);
    return depth > 0 ? on(site, value, depth - 1) : value;
  },
  set(watch, key, value) {
    const before = peek(watch.holder, key);
    const isDone = set(watch.holder, key, value);
    if (isDone) wrote(watch, key, before, value);
    return isDone;
  },
  deleteProperty(watch, key) {
    const before = peek(watch.holder, key);
    const isDone = deleteProperty(watch.holder, key);
    if (isDone) wrote(watch, key, before, ABSENT);
    return isDone;
  },
};

function on(site, holder, depth) {
  const isWatched = typeof holder === 'object' && holder !== null && (site >= 0 || ledger.step !== undefined);
  return isWatched ? new Watched({ site, holder, depth }, watching) : holder;
}

function made(site, literal, properties = []) {
  const birth = ledger.write(site, literal);
  if (!birth) return literal;
  birth.isLiteral = true;
  ledger.births.set(literal, birth);
  for (let at = 0; at < properties.length; at++) {
    const { 0: key, 1: propertySite, 2: mayCopy } = properties[at];
    ledger.noteMember({ ...birth, site: propertySite, value: peek(literal, key), mayCopy }, key);
  }
  return literal;
}

const probes = {
  hit: host.hit,
  on,
  made,
  variable(site, before, result, after) {
    report(site, before, after);
    return result;
  },
  enter(site) {
    ledger.call = { site, caller: ledger.call };
    return ledger.call;
  },
  leave(call, result) {
    ledger.call = call;
    const isNew = isOpen(result) && !ledger.given.has(result) && !ledger.births.has(result);
    if (isNew) ledger.births.set(result, ledger.write(-1, result));
    ledger.call = call.caller;
    return result;
  },
  pause: () => ledger.call,
  resume(call, result) {
    ledger.call = call;
    return result;
  },
};
defineProperty(globalThis, '__mstudio', { value: probes });

host.beginCall = (step, given) => {
  if (ledger.step !== step) ledger.clear();
  ledger.step = step;
  ledger.call = undefined;
  eachObject(given, ledger.given);
};
host.writerOf = require('studio:writer');
require('studio:mutators');
