// `node:querystring`.

const { fromUtf8 } = require('studio:encoding');

const HAS_ESCAPE = /%[0-9a-f]{2}/i;

/** What is no valid UTF-8 is read byte by byte, and so is each character beside it. */
function unescapeText(text, isPlusSpace) {
  try {
    return decodeURIComponent(text);
  } catch {
    const parts = (isPlusSpace ? text.replaceAll('+', ' ') : text).match(/%[0-9a-f]{2}|[\s\S]/gi) ?? [];
    const byteOf = (part) => (part.length > 1 ? Number.parseInt(part.slice(1), 16) : part.charCodeAt(0));
    return fromUtf8(Uint8Array.from(parts, byteOf));
  }
}

function escapeText(value) {
  const text = String(value);
  if (!text.isWellFormed())
    host.differs('Node joins half of a surrogate pair with the next character, and this fails.');
  return encodeURIComponent(text);
}

function parse(text, separator, equals, options) {
  const pairs = { __proto__: null };
  if (typeof text !== 'string') return pairs;
  const [between, within] = [String(separator || '&'), String(equals || '=')];
  const most = typeof options?.maxKeys === 'number' ? options.maxKeys : 1000;
  const custom = typeof options?.decodeURIComponent === 'function' ? options.decodeURIComponent : undefined;
  function decode(part) {
    const spaced = part.replaceAll('+', custom ? '%20' : ' ');
    if (/%(?![0-9a-f]{2})/i.test(part) && /[^ -~]/.test(part)) {
      host.differs(
        'Node may garble text that has a stray % and a character outside ASCII, and this does not.',
      );
    }
    if (!custom || part === '') return HAS_ESCAPE.test(part) ? exports.unescape(spaced) : spaced;
    try {
      return custom(spaced);
    } catch {
      return exports.unescape(spaced, true);
    }
  }
  for (const pair of text.split(between, most > 0 && most < 2 ** 32 ? most : undefined).filter(Boolean)) {
    const at = pair.includes(within) ? pair.indexOf(within) : pair.length;
    const [key, value] = [pair.slice(0, at), pair.slice(at + within.length)].map(decode);
    pairs[key] = key in pairs ? [pairs[key], value].flat() : value;
  }
  return pairs;
}

function stringify(object, separator, equals, options) {
  if (typeof object !== 'object' || object === null) return '';
  const encode =
    typeof options?.encodeURIComponent === 'function' ? options.encodeURIComponent : exports.escape;
  const isWritten = (value) =>
    ['string', 'bigint', 'boolean'].includes(typeof value) || Number.isFinite(value);
  const textOf = (value) => encode(isWritten(value) ? String(value) : '');
  const pairsOf = ([key, value]) =>
    Array.from(
      Array.isArray(value) ? value : [value],
      (item) => `${textOf(key)}${equals || '='}${textOf(item)}`,
    );
  return Object.entries(object)
    .flatMap(pairsOf)
    .join(separator || '&');
}

Object.assign(exports, {
  parse,
  stringify,
  decode: parse,
  encode: stringify,
  escape: escapeText,
  unescape: unescapeText,
});
