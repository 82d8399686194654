// `node:diagnostics_channel`. Packages open channels as they load, and publish to whoever listens.

const { absent } = require('studio:absent');

class Channel {
  #subscribers = [];

  constructor(name) {
    this.name = name;
  }

  get hasSubscribers() {
    return this.#subscribers.length > 0;
  }

  subscribe(subscriber) {
    this.#subscribers = [...this.#subscribers, subscriber];
  }

  unsubscribe(subscriber) {
    const at = this.#subscribers.indexOf(subscriber);
    if (at >= 0) this.#subscribers = this.#subscribers.toSpliced(at, 1);
    return at >= 0;
  }

  publish(message) {
    for (const subscriber of this.#subscribers) subscriber(message, this.name);
  }

  runStores(message, work, receiver, ...values) {
    this.publish(message);
    return Reflect.apply(work, receiver, values);
  }
}

const channels = new Map();

function channel(name) {
  if (!channels.has(name)) channels.set(name, new Channel(name));
  return channels.get(name);
}

const STAGES = ['start', 'end', 'asyncStart', 'asyncEnd', 'error'];

/** Tracing works for as long as nobody listens. */
function tracingChannel(name) {
  const stages = STAGES.map((stage) => [stage, name[stage] ?? channel(`tracing:${name}:${stage}`)]);
  const hasSubscribers = () => stages.some(([, stage]) => stage.hasSubscribers);
  const lacking = absent('diagnostics_channel.tracingChannel with a subscriber');
  const run = (work, receiver, values) => Reflect.apply(hasSubscribers() ? lacking : work, receiver, values);
  return {
    ...Object.fromEntries(stages),
    get hasSubscribers() {
      return hasSubscribers();
    },
    subscribe: lacking,
    unsubscribe: () => false,
    traceSync: (work, _context, receiver, ...values) => run(work, receiver, values),
    tracePromise: (work, _context, receiver, ...values) => run(work, receiver, values),
    traceCallback: (work, _position, _context, receiver, ...values) => run(work, receiver, values),
  };
}

module.exports = {
  Channel,
  channel,
  tracingChannel,
  hasSubscribers: (name) => channel(name).hasSubscribers,
  subscribe: (name, subscriber) => channel(name).subscribe(subscriber),
  unsubscribe: (name, subscriber) => channel(name).unsubscribe(subscriber),
};
