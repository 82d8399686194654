// `url.parse` and `url.format`, which are older than the URL standard and follow rules of their own.

const querystring = require('node:querystring');
const { URL } = require('studio:url');

const PARTS = 'protocol slashes auth host port hostname hash search query pathname path href'.split(' ');
const WITH_SLASHES = /^(https?|ftp|gopher|file|wss?):$/;
const SCRIPT = 'javascript:';
/** The characters that end a host's name early. After the host they are escaped, but for `%` and `;`. */
const NOT_IN_HOST = /[ "%';<>\\^`{|}]/;

const escaped = (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
const isBlank = (character) => character <= ' ' || character === '\u00a0' || character === '\ufeff';

function Url() {
  for (const part of PARTS) this[part] = null;
}

function trimmed(text) {
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text[start])) start++;
  while (start < end && isBlank(text[end - 1])) end--;
  return text.slice(start, end);
}

/** Gives what follows the host. */
function takeHost(url, text) {
  const [, written, after] = /^([^/?#]*)(.*)$/s.exec(text);
  const [, auth, place] = /^(?:(.*)@)?(.*)$/s.exec(written.replace(/[\t\n\r]/g, ''));
  if (auth !== undefined) url.auth = decodeURIComponent(auth);
  const end = NOT_IN_HOST.exec(place)?.index ?? place.length;
  const [, name, port] = /^(.*?)(?::(\d*))?$/s.exec(place.slice(0, end));
  const isIpv6 = /^\[[\da-f:.]+\]$/i.test(name);
  if (!isIpv6 && (name.length > 255 || /[^\p{L}\p{N}._+~-]/u.test(name))) {
    host.differs(
      "url.parse reads such an odd host's name differently in each version of Node. Use `new URL()`.",
    );
  }
  const ascii = /^[!-~]*$/.test(name) ? name.toLowerCase() : new URL(`http://${name.toLowerCase()}`).hostname;
  Object.assign(url, { host: port ? `${ascii}:${port}` : ascii, port: port || null });
  url.hostname = isIpv6 ? ascii.slice(1, -1) : ascii;
  const rest = place.slice(end) + after;
  return isIpv6 && !rest.startsWith('/') ? `/${rest}` : rest;
}

function parse(input, parsesQuery, slashesMeanHost) {
  if (input instanceof Url) return input;
  if (typeof input !== 'string') throw new TypeError('The "url" argument must be of type string');
  const url = new Url();
  const [, head, tail] = /^([^?#]*)(.*)$/s.exec(trimmed(input));
  let rest = head.replaceAll('\\', '/') + tail;
  const isBarePath = !slashesMeanHost && !head.includes('@') && /^\/\/?(?!\/)[^\s#]*$/.test(rest);
  if (!isBarePath) {
    url.protocol = /^[a-z0-9.+-]+:/i.exec(rest)?.[0].toLowerCase() ?? null;
    rest = rest.slice(url.protocol?.length ?? 0);
    const mayHaveHost =
      url.protocol !== SCRIPT && (slashesMeanHost || url.protocol || /^\/\/[^@/]+@[^@/]/.test(rest));
    if (mayHaveHost && rest.startsWith('//')) [url.slashes, rest] = [true, rest.slice(2)];
    if (url.slashes || (mayHaveHost && url.protocol && !WITH_SLASHES.test(url.protocol)))
      rest = takeHost(url, rest);
    if (url.protocol !== SCRIPT) rest = rest.replace(/[\t\n\r "'<>\\^`{|}]/g, escaped);
  }
  const [, pathname, search = null, hash = null] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(rest);
  url.pathname = pathname || (url.hostname && WITH_SLASHES.test(url.protocol) ? '/' : null);
  url.query = parsesQuery ? querystring.parse(search?.slice(1)) : (search?.slice(1) ?? null);
  Object.assign(url, { search, hash, path: (url.pathname ?? '') + (search ?? '') || null });
  url.href = isBarePath ? rest : url.format();
  return url;
}

function hostOf({ auth, host: written, hostname, port }) {
  const name = hostname?.includes(':') && !hostname.startsWith('[') ? `[${hostname}]` : hostname;
  const place = written || (name && (port ? `${name}:${port}` : name));
  const login = auth ? `${querystring.escape(auth).replaceAll('%3A', ':')}@` : '';
  return place ? login + place : '';
}

const beginning = (sign, text) => (text && !text.startsWith(sign) ? sign + text : text || '');

Url.prototype.format = function format() {
  const protocol = this.protocol ? String(this.protocol).replace(/:?$/, ':') : '';
  const query = typeof this.query === 'object' ? querystring.stringify(this.query) : '';
  const search = beginning('?', this.search || (query && `?${query}`)).replaceAll('#', '%23');
  let [place, path] = [hostOf(this), (this.pathname || '').replace(/[#?]/g, escaped)];
  if (this.slashes || (place && WITH_SLASHES.test(protocol)))
    [place, path] = [`//${place}`, beginning('/', path)];
  else if (protocol === 'file:') place = '//';
  return protocol + place + path + search + beginning('#', this.hash);
};

function format(url, options) {
  if (url instanceof URL)
    return options ? require('studio:absent').absent('url.format with options')() : url.href;
  if (typeof url === 'string') return parse(url).format();
  if (typeof url !== 'object' || url === null)
    throw new TypeError('The "urlObject" argument must be an object');
  return Url.prototype.format.call(url);
}

require('studio:absent').partly('Url', Url.prototype, 'parse parseHost resolve resolveObject');
module.exports = { Url, format, parse };
