// Who wrote what in the present step.
//
// A write is `{ site, call, order, holder, value }`: `site` is the id of its place in the script, or -1
// in a built-in or a package, and `call` is the innermost of the script's calls that was in progress.

const { isOpen, ABSENT } = require('studio:plain');
const { isArray } = Array;
const [Table, WeakTable, Marks] = [Map, WeakMap, WeakSet];

// Later writes are not noted, so that a busy script stays within its memory.
const MOST_WRITES = 100000;
const AN_OBJECT = Symbol('an object');

const ledger = { step: undefined, call: undefined };

ledger.clear = () => {
  ledger.order = 0;
  /** The objects that the host gave. Any other is new, and may be a copy. */
  ledger.given = new Marks();
  /** The last write to each key of an object. */
  ledger.members = new WeakTable();
  /** All writes to an array, since its items change places. */
  ledger.items = new WeakTable();
  /** The literal or the call that an object came from. */
  ledger.births = new WeakTable();
  /** Writes by key and value, which is how a copy finds the write to its original. */
  ledger.byValue = new Table();
};
ledger.clear();

function entry(table, key, make) {
  if (!table.has(key)) table.set(key, make());
  return table.get(key);
}
const newTable = () => new Table();
const newList = () => [];
const kindOf = (value) => (isOpen(value) ? AN_OBJECT : value);

/** `undefined` for a write that cannot be put down to any line, or that is past the limit. */
ledger.write = (site, holder, value) => {
  const isWanted = ledger.step !== undefined && (site >= 0 || ledger.call) && ledger.order < MOST_WRITES;
  return isWanted ? { site, call: ledger.call, order: ++ledger.order, holder, value } : undefined;
};

ledger.sameValue = (key, value) => ledger.byValue.get(key)?.get(kindOf(value)) ?? [];

ledger.noteMember = (write, key) => {
  entry(ledger.members, write.holder, newTable).set(key, write);
  if (write.mayCopy) return;
  const list = entry(entry(ledger.byValue, key, newTable), kindOf(write.value), newList);
  list[list.length] = write;
};

/** `effect` may have the lists `added` and `removed`, and the flags `reorders` and `shortens`. */
ledger.noteItems = (site, array, effect) => {
  const write = ledger.write(site, array);
  if (!write) return;
  const list = entry(ledger.items, array, newList);
  list[list.length] = { ...write, ...effect };
};

/** `before` and `after` may be `ABSENT`. */
ledger.note = (site, holder, key, before, after) => {
  if (typeof key === 'symbol' || !isOpen(holder)) return;
  if (isArray(holder)) {
    const listed = (item) => (key === 'length' || item === ABSENT ? [] : [item]);
    const added = after === ABSENT ? [after] : listed(after);
    return ledger.noteItems(site, holder, { added, removed: listed(before), shortens: key === 'length' });
  }
  const write = ledger.write(site, holder, after);
  if (!write) return;
  // A package that fills in a new object is most often cloning one.
  write.mayCopy = site < 0 && before === ABSENT && !ledger.given.has(holder);
  ledger.noteMember(write, key);
};

module.exports = ledger;
