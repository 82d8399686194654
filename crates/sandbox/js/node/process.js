// A `process` that tells nothing of the machine and can do nothing to it.

const { absent, partly } = require('studio:absent');

const WHY = 'scripts have no processes and no input';

function stream(level) {
  const write = (text) => {
    host.log(level, String(text).replace(/\n$/, ''));
    return true;
  };
  return { isTTY: false, write };
}

function hrtime([seconds, nanos] = [0, 0]) {
  const elapsed = Math.round(performance.now() * 1e6) - seconds * 1e9 - nanos;
  return [Math.floor(elapsed / 1e9), elapsed % 1e9];
}
hrtime.bigint = () => BigInt(Math.round(performance.now() * 1e6));

Object.assign(exports, {
  [Symbol.toStringTag]: 'process',
  argv: [],
  execArgv: [],
  env: {},
  arch: 'x64',
  platform: 'linux',
  pid: 1,
  version: 'v20.0.0',
  versions: { node: '20.0.0' },
  cwd: () => '/bundles/self',
  hrtime,
  uptime: () => performance.now() / 1000,
  nextTick: (callback, ...values) => queueMicrotask(() => callback(...values)),
  emitWarning: (warning) => host.log('warn', String(warning)),
  stdin: absent('process.stdin', WHY),
  stdout: stream('log'),
  stderr: stream('error'),
});
if (host.nodeProcess) {
  const { version, versions, nextTick } = host.nodeProcess;
  const countedNextTick = (...values) => {
    host.countJob();
    nextTick(...values);
  };
  Object.assign(exports, { version, versions: { ...versions }, nextTick: countedNextTick });
}
// No event of the process ever reaches a script.
for (const name of ['on', 'once', 'off', 'addListener', 'removeListener']) exports[name] = () => exports;
partly('process', exports, 'abort binding chdir dlopen exit kill memoryUsage openStdin umask', WHY);
