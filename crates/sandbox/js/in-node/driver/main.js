// Answers the worker's requests, which `src/node/protocol.rs` lists.

const { isPromise } = require('node:util/types');
const { messageFor } = require('./errors.js');
const eventLoop = require('./event-loop.js');
const { ask, receive, send, wellFormed } = require('./pipe.js');
const { Realm } = require('./realm.js');
const { runningFrames } = require('./units.js');
const { Unstorable, read, write } = require('./values.js');

const { parse } = scriptGlobal.JSON;

let realm;
/** The values that the worker holds, by number, each with the path of the module that led to it. */
let held;
let lastId = 0;

const heldValue = (id) => held.get(id)?.value;
const isObject = (value) => Object(value) === value;

function hold(value, path) {
  lastId = (lastId % 0xffff_ffff) + 1;
  held.set(lastId, { value, path });
  const isFunction = typeof value === 'function';
  return {
    id: lastId,
    isNothing: value === undefined || value === null,
    isTruthy: Boolean(value),
    isObject: isObject(value),
    isFunction,
    isPromise: isPromise(value),
    text: typeof value === 'string' ? wellFormed(value) : undefined,
    place: isFunction ? realm.placeOf(value, path) : undefined,
  };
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
  if (isFulfilled) done(answerOf(value));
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
      return hold(exported, path);
    };
    eventLoop.run(work, realm, later(answerOf));
    return LATER;
  },

  call({ function: target, this: receiver, values, waits }) {
    const given = values.map(heldValue);
    const call = () => Reflect.apply(heldValue(target), heldValue(receiver), given);
    if (!waits) return done(hold(eventLoop.callAndReturn(call, realm)));
    eventLoop.callAndAwait(call, given, realm, later(hold));
    return LATER;
  },

  runJobs() {
    const end = () => later(() => undefined)(true);
    eventLoop.run(() => undefined, realm, end);
    return LATER;
  },

  import: (_, frame) => done(hold(read(frame.text()))),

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
    const frame = receive();
    for (const id of frame.head.dropped ?? []) held.delete(id);
    try {
      if (handlers[frame.head.name](frame.head, frame) === LATER) return;
    } catch (error) {
      fail(error);
    }
  }
}

done();
serve();
