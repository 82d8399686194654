// What a script calls in a debugging run. Each probe gives back the value that the script would have had.

const { treeOf } = require('studio:tree');
const { stringify } = JSON;
const { iterator } = Symbol;
const [Table, Trace] = [Map, Error];

/** The last expression whose value will make the script throw, with the kind of that value. */
let suspect;
/** What was seen at each throw of the present step, by the thrown value. */
let throws = new Table();
let step;

function throwsOfStep() {
  if (step !== host.stepCount()) throws = new Table();
  step = host.stepCount();
  return throws;
}

function check(site, value, isFit) {
  if (!isFit) suspect = [site, value === null ? 'null' : typeof value];
  return value;
}

/** A variable whose declaration has not run yet cannot be read, and is left out. */
function localsOf(scope, read) {
  const locals = [];
  for (const name of host.namesIn(scope) ?? []) probes.early(() => locals.push(treeOf(name, read(name))));
  return locals;
}

const isMissing = (value) => value === undefined || value === null;

const probes = {
  repeat: host.repeat,
  second: (_, value) => value,
  /** Reads ahead of the script, which will meet any error by itself. */
  early(look) {
    try {
      look();
    } catch {}
  },
  see(site, pass, value) {
    if (host.wants(site, pass)) host.saw(site, pass, stringify(treeOf('', value)));
    return value;
  },
  needValue: (site, value) => check(site, value, !isMissing(value)),
  needFunction: (site, value) => check(site, value, typeof value === 'function'),
  // The method itself is called first, so its fault wins.
  needCallback: (site, value) => check(site, value, suspect !== undefined || !isMissing(value)),
  needMethod: (site, name, value) =>
    check(site, value, isMissing(value) || typeof value[name] === 'function'),
  needIterable: (site, value) => check(site, value, typeof value?.[iterator] === 'function'),
  throwing(value) {
    if (!(value instanceof Trace)) throwsOfStep().set(value, { stack: new Trace().stack });
    return value;
  },
  /** Each block that an error leaves calls this, the innermost first. */
  caught(error, scope, read) {
    const seen = throwsOfStep().get(error);
    if (!seen?.locals) throws.set(error, { ...seen, suspect, locals: localsOf(scope, read) });
    suspect = undefined;
    return error;
  },
};
Object.defineProperty(globalThis, '__mstudio', { value: probes });

// An error at a module's top level has left no block.
host.diagnose = (error) => stringify({ __proto__: null, suspect, locals: [], ...throwsOfStep().get(error) });
