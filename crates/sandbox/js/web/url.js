// `URL` and `URLSearchParams`. The parser is native.

const { parse, change } = host.natives('url');

const text = (value) => String(value).toWellFormed();
const hex = (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
const encoded = (part) =>
  encodeURIComponent(part)
    .replace(/[!'()~]/g, hex)
    .replaceAll('%20', '+');
const unescaped = (run) => require('studio:encoding').fromUtf8(Uint8Array.fromHex(run.replaceAll('%', '')));
const decoded = (part) => part.replaceAll('+', ' ').replace(/(%[0-9a-f]{2})+/gi, unescaped);

function pairsOf(query) {
  const parts = query.replace(/^\?/, '').split('&').filter(Boolean);
  return parts.map((part) => /^([^=]*)=?(.*)$/s.exec(part).slice(1).map(decoded));
}

/** The way for a URL to reach into its parameters. */
let link;

class URLSearchParams {
  #pairs;
  #changed;

  static {
    link = (params, query, changed) => {
      params.#pairs = pairsOf(query);
      params.#changed = changed;
      return params;
    };
  }

  constructor(from = '') {
    if (typeof from !== 'object' || from === null) this.#pairs = pairsOf(text(from));
    else
      this.#pairs = Array.from(from[Symbol.iterator] ? from : Object.entries(from), (pair) =>
        [...pair].map(text),
      );
  }

  #become(pairs) {
    this.#pairs = pairs;
    this.#changed?.(this.toString());
  }

  #matches(name, value) {
    return (pair) => pair[0] === text(name) && (value === undefined || pair[1] === text(value));
  }

  get size() {
    return this.#pairs.length;
  }

  append(name, value) {
    this.#become([...this.#pairs, [text(name), text(value)]]);
  }

  delete(name, value) {
    this.#become(this.#pairs.filter((pair) => !this.#matches(name, value)(pair)));
  }

  get(name) {
    return this.getAll(name)[0] ?? null;
  }

  getAll(name) {
    return this.#pairs.filter(this.#matches(name)).map((pair) => pair[1]);
  }

  has(name, value) {
    return this.#pairs.some(this.#matches(name, value));
  }

  set(name, value) {
    const first = this.#pairs.findIndex(this.#matches(name));
    const others = this.#pairs.filter((pair) => pair[0] !== text(name));
    this.#become(others.toSpliced(first < 0 ? others.length : first, 0, [text(name), text(value)]));
  }

  sort() {
    this.#become(this.#pairs.toSorted(([left], [right]) => (left < right ? -1 : Number(left > right))));
  }

  forEach(callback, receiver) {
    for (const [name, value] of this) callback.call(receiver, value, name, this);
  }

  *entries() {
    for (let at = 0; at < this.#pairs.length; at++) yield [...this.#pairs[at]];
  }

  *keys() {
    for (const [name] of this) yield name;
  }

  *values() {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  toString() {
    return this.#pairs.map((pair) => pair.map(encoded).join('=')).join('&');
  }
}

const parsed = (input, base) => parse(text(input), base === undefined ? undefined : text(base));

function valid(input, base) {
  const parts = parsed(input, base);
  if (!parts) throw Object.assign(new TypeError('Invalid URL'), { code: 'ERR_INVALID_URL', input });
  return parts;
}

class URL {
  #parts;
  #params;

  static {
    for (const name of 'href origin protocol username password host hostname port pathname search hash'.split(
      ' ',
    )) {
      Object.defineProperty(URL.prototype, name, {
        enumerable: true,
        get() {
          return this.#parts[name];
        },
        set(value) {
          if (name === 'origin') return;
          this.#parts = name === 'href' ? valid(value) : change(this.href, name, text(value));
          if (this.#params) this.#link(this.#params);
        },
      });
    }
  }

  constructor(input, base) {
    this.#parts = valid(input, base);
  }

  static canParse(input, base) {
    return parsed(input, base) !== undefined;
  }

  #link(params) {
    return link(params, this.search, (query) => {
      this.#parts = change(this.href, 'search', query);
    });
  }

  get searchParams() {
    this.#params ??= this.#link(new URLSearchParams());
    return this.#params;
  }

  toString() {
    return this.href;
  }

  toJSON() {
    return this.href;
  }
}

module.exports = { URL, URLSearchParams };
