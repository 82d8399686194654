// Answers the worker's requests, which `src/node/protocol.rs` lists.

const { isPromise, isProxy } = require('node:util/types');
const { messageFor } = require('./errors.js');
const eventLoop = require('./event-loop.js');
const { ask, receive, send, wellFormed } = require('./pipe.js');
const { Realm } = require('./realm.js');
const { runningFrames } = require('./units.js');
const { Unstorable, plainText, read, write } = require('./values.js');

const { parse } = scriptGlobal.JSON;

let realm;
/** The values that the worker holds, by number, each with the path of the module that led to it. */
let held;
let lastId = 0;

const heldValue = (id) => held.get(id)?.value;
const isObject = (value) => Object(value) === value;

/** The worker's own numbers begin here. */
const FIRST_IMPORT = 2 ** 30;
const MOST_MEMBERS = 8;
const MOST_MEMBER_CHARACTERS = 16 << 10;

function hold(value, path) {
  lastId = (lastId % (FIRST_IMPORT - 1)) + 1;
  held.set(lastId, { value, path });
  const id = lastId;
  if (typeof value === 'function') {
    return { id, isTruthy: true, isObject: true, isFunction: true, place: realm.placeOf(value, path) };
  }
  if (isObject(value)) return { id, isTruthy: true, isObject: true, isPromise: isPromise(value) };
  const text = typeof value === 'string' ? wellFormed(value) : undefined;
  return { id, isTruthy: Boolean(value), isNothing: value === undefined || value === null, text };
}

/**
 * Gives the description of a call's result, with what the worker will ask for next, where reading that runs no code: its
 * members, and a line of JSON for each, which may be empty.
 */
function holdResult(value) {
  const description = hold(value);
  if (!description.isObject || isProxy(value) || Array.isArray(value)) return [description];
  const keys = Object.keys(value);
  const isStored = (key) => 'value' in Object.getOwnPropertyDescriptor(value, key);
  if (keys.length > MOST_MEMBERS || !keys.every(isStored)) return [description];
  description.members = keys.map((key) => [wellFormed(key), hold(value[key])]);
  return [description, keys.map((key) => plainText(value[key], MOST_MEMBER_CHARACTERS) ?? '').join('\n')];
}

function reply(message, body) {
  realm?.chance.settle();
  send(message, body);
}

const done = (answer, body) => reply({ done: answer ?? null }, body);
const fail = (error) => reply(error instanceof Unstorable ? { unstorable: error.cause } : messageFor(error));

/** What a handler returns that answers later, from the event loop. */
const LATER = Symbol('later');

const later = (answerOf) => (isFulfilled, value) => {
  if (isFulfilled) done(...answerOf(value));
  else fail(value);
  serve();
};

const handlers = {
  open({ holdsChance }) {
    held = new Map([[0, { value: scriptGlobal }]]);
    realm = new Realm(holdsChance);
    done();
  },

  close() {
    held.clear();
    done(realm.close());
  },

  load({ path }) {
    const { isModule } = realm.unitAt(path);
    // In a list, since CommonJS may export a promise, which is not awaited.
    const work = () => (isModule ? realm.modules.import(path) : [realm.host.load(path)]);
    const answerOf = (loaded) => {
      const exported = isModule ? loaded.namespace : loaded[0];
      realm.addRoot(exported);
      return [hold(exported, path)];
    };
    eventLoop.run(work, realm, later(answerOf));
    return LATER;
  },

  call({ function: target, this: receiver, values, waits }) {
    const given = values.map(heldValue);
    const call = () => Reflect.apply(heldValue(target), heldValue(receiver), given);
    if (!waits) return done(...holdResult(eventLoop.callAndReturn(call, realm)));
    eventLoop.callAndAwait(call, given, realm, later(holdResult));
    return LATER;
  },

  runJobs() {
    const end = () => later(() => [])(true);
    eventLoop.run(() => undefined, realm, end);
    return LATER;
  },

  describe: ({ value }) => done(hold(heldValue(value))),

  export({ value }) {
    const [text, notes] = write(heldValue(value));
    done(notes, text);
  },

  define({ key, function: index }) {
    scriptGlobal[key] = (...values) => {
      const texts = values.map((value) => JSON.stringify(value) ?? 'null');
      realm.chance.settle();
      return parse(ask({ host: { function: index, stack: runningFrames() } }, `[${texts}]`).text());
    };
    done();
  },

  get({ object, key }) {
    const { value, path } = held.get(object);
    done(hold(isObject(value) ? value[key] : undefined, path));
  },

  set({ object, key, value }) {
    heldValue(object)[key] = heldValue(value);
    done();
  },

  keys: ({ object }) =>
    done(isObject(heldValue(object)) ? Object.keys(heldValue(object)).map(wellFormed) : []),
  watch: () => done(realm.watch()),
  startWatch: ({ globals, most }) => done(realm.startWatch(globals, most)),
  isAsLoaded: () => done(realm.isAsLoaded()),
};

/** Returns only to let the event loop run. */
function serve() {
  for (;;) {
    const { head, text } = receive();
    try {
      const values = head.imported?.length > 0 ? read(text()) : [];
      for (const [at, value] of values.entries()) held.set(head.imported[at], { value });
      for (const id of head.dropped ?? []) held.delete(id);
      if (handlers[head.name](head) === LATER) return;
    } catch (error) {
      fail(error);
    }
  }
}

done();
serve();
