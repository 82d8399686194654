// A script's value as a `ValueTree`. It runs no getter and no trap.

const { getOwnPropertyDescriptor, getPrototypeOf, keys, is } = Object;
const { isArray } = Array;
const { stringify } = JSON;
const { isProxy, mostParts } = host;
const Moment = host.original.Date;
const { min, max } = host.original.Math;

// Text is cut after credentials are masked, so a string is given whole or not at all.
const LONGEST_STRING = 20000;
const MOST_MEMBERS = 1000;
const DEEPEST = 30;
const GETTER = Symbol('getter');

function peek(holder, key) {
  const property = getOwnPropertyDescriptor(holder, key);
  return property?.get ? GETTER : property?.value;
}

const quoted = (text) => (text.length > LONGEST_STRING ? `"…" (${text.length} characters)` : stringify(text));

function classOf(object) {
  const prototype = getPrototypeOf(object);
  const maker = prototype && !isProxy(prototype) ? peek(prototype, 'constructor') : undefined;
  const name = typeof maker === 'function' ? peek(maker, 'name') : '';
  return typeof name === 'string' && name !== 'Object' ? name : '';
}

/** The kind and the text of a value. */
function describe(value) {
  if (value === GETTER) return ['other', '(getter)'];
  if (typeof value === 'string') return ['string', quoted(value)];
  if (typeof value === 'bigint') return ['plain', `${value}n`];
  if (isProxy(value)) return ['other', 'Proxy'];
  if (typeof value === 'function') return ['other', `function ${String(peek(value, 'name') ?? '')}`.trim()];
  if (typeof value !== 'object' || value === null) return ['plain', is(value, -0) ? '-0' : String(value)];
  if (isArray(value)) return ['list', `(${value.length})`];
  if (value instanceof Set) return ['list', `Set(${value.size})`];
  if (value instanceof Map) return ['object', `Map(${value.size})`];
  if (value instanceof Moment) return ['other', value.toJSON() ?? 'Invalid Date'];
  if (value instanceof RegExp || value instanceof Error) return ['other', String(value)];
  return ['object', classOf(value)];
}

/** How many members a container has, and the first `most` of them as names and values. */
function membersOf(value, most) {
  if (value instanceof Map || value instanceof Set) {
    const nameOf = (key, at) => (value instanceof Set ? `${at}` : describe(key)[1] || '{…}');
    const entries = value.entries().take(most);
    return [value.size, Array.from(entries, ([key, member], at) => [nameOf(key, at), member])];
  }
  const names = isArray(value) ? undefined : keys(value);
  const count = (names ?? value).length;
  const member = (_, at) => [names?.[at] ?? `${at}`, peek(value, names?.[at] ?? at)];
  return [count, Array.from({ length: min(count, most) }, member)];
}

function nodeOf(name, value) {
  const [kind, text] = describe(value);
  return {
    __proto__: null,
    name: name.toWellFormed(),
    kind,
    text: text.toWellFormed(),
    members: [],
    more: 0,
  };
}

/** Goes level by level, so that the room runs out in the depths and not after the first member. */
function treeOf(name, root) {
  const waiting = [{ node: nodeOf(name, root), value: root, depth: 0 }];
  for (const { node, value, depth } of waiting) {
    if (node.kind !== 'list' && node.kind !== 'object') continue;
    const room = depth < DEEPEST ? max(0, min(MOST_MEMBERS, mostParts - waiting.length)) : 0;
    const [count, members] = membersOf(value, room);
    node.more = count - members.length;
    for (const [key, member] of members) {
      node.members.push(nodeOf(key, member));
      waiting.push({ node: node.members.at(-1), value: member, depth: depth + 1 });
    }
  }
  return waiting[0].node;
}

module.exports = { treeOf };
