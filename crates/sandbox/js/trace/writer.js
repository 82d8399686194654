// Finds the write that is behind a change to the result.

const { isOpen, peek, alike, eachObject } = require('studio:plain');
const ledger = require('studio:ledger');
const { isArray } = Array;
const { keys, is } = Object;

// A copy is compared with no more objects than this.
const MOST_CANDIDATES = 30;
const MOST_CALLS = 50;

const indexes = new WeakMap();
const memberText = (holder, name) => {
  const value = peek(holder, name);
  return Object(value) === value ? undefined : `${name}=${String(value)}`;
};

/** Writes by each plain member of the object that they went to. */
function indexOf(writes) {
  if (indexes.get(writes)?.order === ledger.order) return indexes.get(writes).byMember;
  const byMember = new Map();
  for (const write of writes) {
    for (const name of keys(write.holder)) {
      const text = memberText(write.holder, name);
      const list = byMember.get(text) ?? [];
      list[list.length] = write;
      if (text) byMember.set(text, list);
    }
  }
  indexes.set(writes, { order: ledger.order, byMember });
  return byMember;
}

/** Of many writes, those to objects that share a copy's rarest member, such as its id. */
function narrowed(writes, copy) {
  if (writes.length <= MOST_CANDIDATES) return writes;
  const byMember = indexOf(writes);
  const lists = keys(copy).map((name) => byMember.get(memberText(copy, name)) ?? writes);
  return lists
    .reduce((best, list) => (list.length < best.length ? list : best), writes)
    .slice(-MOST_CANDIDATES);
}

/** For a copy, the write of this value under this key to the object that is most like it. */
function ofOriginal(holder, key, value) {
  const candidates = narrowed(ledger.sameValue(key, value), holder);
  const fitting = candidates.filter((write) => write.holder !== holder && alike(write.value, value));
  const [first] = fitting;
  if (fitting.every((write) => write.site === first.site && write.call?.site === first.call?.site))
    return first;
  const names = keys(holder);
  const likeness = (write) =>
    names.filter((name) => alike(peek(write.holder, name), peek(holder, name))).length;
  const scored = fitting.map((write) => ({ write, score: likeness(write) }));
  return scored.reduce((best, candidate) => (candidate.score >= best.score ? candidate : best)).write;
}

function ofMember(holder, key) {
  const value = peek(holder, key);
  const write = ledger.members.get(holder)?.get(key);
  const direct = write && is(write.value, value) ? write : undefined;
  if (ledger.given.has(holder) || (direct && !direct.mayCopy)) return direct;
  return ofOriginal(holder, key, value) ?? direct;
}

function ofItem(array, index, how, removed) {
  const last = (fits) => ledger.items.get(array)?.findLast(fits);
  if (how === 'removed') {
    const takesIt = (write) => write.removed?.some((item) => alike(item, removed));
    return last(takesIt) ?? last((write) => write.shortens || write.removed?.length > 0);
  }
  const value = peek(array, index);
  const addsIt = (write) => write.added?.includes(value);
  // Of two items that changed places, the diff may name either.
  return how === 'moved' ? (last((write) => write.reorders || addsIt(write)) ?? last(Boolean)) : last(addsIt);
}

/** The last assignment anywhere in a value. */
function within(value) {
  let last;
  eachObject(value, new Set(), (object) => {
    for (const write of ledger.items.get(object) ?? ledger.members.get(object)?.values() ?? []) {
      const isAssigned = ledger.given.has(object) || !(write.isLiteral || write.mayCopy);
      if (isAssigned && write.order > (last?.order ?? 0)) last = write;
    }
  });
  return last;
}

/** Asks the place itself, and then each place around it. */
function find(root, path, how, removed) {
  if (!isOpen(root) || path.length === 0) return ledger.births.get(root);
  const holders = [root];
  for (const key of path.slice(0, -1)) {
    const inner = peek(holders.at(-1), key);
    if (!isOpen(inner)) break;
    holders[holders.length] = inner;
  }
  for (let depth = holders.length - 1; depth >= 0; depth--) {
    const [holder, key, isThePlace] = [holders[depth], path[depth], depth === path.length - 1];
    let write = isArray(holder)
      ? ofItem(holder, key, isThePlace ? how : 'written', removed)
      : ofMember(holder, key);
    // The diff shows an item that changed beyond recognition as one removed and one added.
    if (isThePlace && ledger.given.has(holder)) write ??= within(peek(holder, key));
    const birth = ledger.births.get(holder);
    write ??= birth?.isLiteral ? birth : undefined;
    if (write) return write;
  }
  const made = holders.map((holder) => ledger.births.get(holder)).findLast(Boolean);
  // A host may store a value in another shape than its scripts see. Near the root, that would be a mere guess.
  return made ?? (holders.length > 2 ? within(holders.at(-1)) : undefined);
}

/** The ids of the write's site and of the calls that led to it, innermost first. */
module.exports = (root, path, how, removed) => {
  const write = find(root, path, how, removed);
  const chain = write?.site >= 0 ? [write.site] : [];
  for (let call = write?.call; call && chain.length < MOST_CALLS; call = call.caller)
    chain[chain.length] = call.site;
  return chain;
};
