// Runs in every Node realm after `require.js`. All the rest of the global object is Node's own.

const { queueMicrotask } = globalThis;
globalThis.queueMicrotask = (callback) => {
  host.countJob();
  queueMicrotask(callback);
};

host.harmlessPartsOf = (path) => host.load('studio:node-modules').harmlessPartsOf(path);

if (host.holdsChance) {
  host.original = { Date, Math, Intl };
  host.supply('studio:node-chance', ['Date', 'Math', 'Intl', 'crypto']);
  host.supply('node:perf_hooks', ['performance']);
}
