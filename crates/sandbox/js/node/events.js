// `node:events`. Old packages inherit from it with no `new`, or copy its methods, so each method makes what it needs.

const errorMonitor = Symbol('events.errorMonitor');

function EventEmitter() {
  if (!Object.hasOwn(this, '_events')) this._events = { __proto__: null };
}

/** Each event has one listener, or a list of several. Some packages read that. */
function listenersOf(emitter, name) {
  const found = emitter._events?.[name];
  return found === undefined ? [] : [found].flat();
}

function store(emitter, name, listeners) {
  emitter._events ??= { __proto__: null };
  if (listeners.length === 0) delete emitter._events[name];
  else emitter._events[name] = listeners.length === 1 ? listeners[0] : listeners;
}

function checked(listener) {
  if (typeof listener === 'function') return listener;
  const error = new TypeError('The "listener" argument must be of type function');
  throw Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

const unwrapped = (listener) => listener.listener ?? listener;

function add(emitter, name, listener, isFirst) {
  checked(listener);
  if (emitter._events?.newListener) emitter.emit('newListener', name, unwrapped(listener));
  const others = listenersOf(emitter, name);
  store(emitter, name, isFirst ? [listener, ...others] : [...others, listener]);
  return emitter;
}

function forOneCall(emitter, name, listener) {
  let hasRun = false;
  function wrapper(...values) {
    if (hasRun) return undefined;
    hasRun = true;
    emitter.removeListener(name, wrapper);
    return Reflect.apply(listener, emitter, values);
  }
  return Object.assign(wrapper, { listener: checked(listener) });
}

const methods = {
  setMaxListeners(count) {
    this._maxListeners = count;
    return this;
  },
  getMaxListeners() {
    return this._maxListeners ?? EventEmitter.defaultMaxListeners;
  },
  emit(name, ...values) {
    if (name === 'error' && this._events?.[errorMonitor]) this.emit(errorMonitor, ...values);
    const listeners = listenersOf(this, name);
    if (name === 'error' && listeners.length === 0) {
      if (values[0] instanceof Error) throw values[0];
      const message = `Unhandled error. (${require('studio:inspect').inspect(values[0])})`;
      throw Object.assign(new Error(message), { code: 'ERR_UNHANDLED_ERROR', context: values[0] });
    }
    for (const listener of listeners) Reflect.apply(listener, this, values);
    return listeners.length > 0;
  },
  on(name, listener) {
    return add(this, name, listener, false);
  },
  prependListener(name, listener) {
    return add(this, name, listener, true);
  },
  once(name, listener) {
    this.on(name, forOneCall(this, name, listener));
    return this;
  },
  prependOnceListener(name, listener) {
    this.prependListener(name, forOneCall(this, name, listener));
    return this;
  },
  removeListener(name, listener) {
    checked(listener);
    const listeners = listenersOf(this, name);
    const at = listeners.findLastIndex((known) => known === listener || known.listener === listener);
    if (at < 0) return this;
    store(this, name, listeners.toSpliced(at, 1));
    if (this._events.removeListener) this.emit('removeListener', name, unwrapped(listener));
    return this;
  },
  removeAllListeners(...names) {
    // Its own listeners hear of all the others.
    const all = () => [...this.eventNames().filter((name) => name !== 'removeListener'), 'removeListener'];
    for (const name of names.length > 0 ? [names[0]] : all()) {
      if (!this._events?.removeListener) store(this, name, []);
      for (const listener of listenersOf(this, name).reverse()) this.removeListener(name, listener);
    }
    return this;
  },
  listeners(name) {
    return listenersOf(this, name).map(unwrapped);
  },
  rawListeners(name) {
    return listenersOf(this, name);
  },
  listenerCount(name, listener) {
    return listenersOf(this, name).filter((known) => !listener || [known, known.listener].includes(listener))
      .length;
  },
  eventNames() {
    return Reflect.ownKeys(this._events ?? {});
  },
};
Object.assign(EventEmitter.prototype, methods, { addListener: methods.on, off: methods.removeListener });

function once(emitter, name) {
  return new Promise((resolve, reject) => {
    const onEvent = (...values) => {
      emitter.removeListener('error', onError);
      resolve(values);
    };
    const onError = (error) => {
      emitter.removeListener(name, onEvent);
      reject(error);
    };
    emitter.once(name, onEvent);
    if (name !== 'error') emitter.once('error', onError);
  });
}

module.exports = Object.assign(EventEmitter, {
  EventEmitter,
  defaultMaxListeners: 10,
  errorMonitor,
  once,
  getEventListeners: (emitter, name) => emitter.listeners(name),
  getMaxListeners: (emitter) => emitter.getMaxListeners(),
  listenerCount: (emitter, name) => listenersOf(emitter, name).length,
  setMaxListeners(count, ...emitters) {
    if (emitters.length === 0) EventEmitter.defaultMaxListeners = count;
    for (const emitter of emitters) emitter.setMaxListeners(count);
  },
});
require('studio:absent').partly('events', EventEmitter, 'EventEmitterAsyncResource addAbortListener on');
