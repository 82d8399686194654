// `node:path`, as on Linux.

const WORKING_FOLDER = '/bundles/self';

function checked(path) {
  if (typeof path === 'string') return path;
  const error = new TypeError(`The "path" argument must be of type string. Received ${typeof path}`);
  throw Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

const isAbsolute = (path) => checked(path).startsWith('/');
const trimmed = (path) => checked(path).replace(/(?<=.)\/+$/, '');

function segmentsOf(path) {
  const segments = [];
  for (const segment of path.split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (!isAbsolute(path)) segments.push(segment);
  }
  return segments;
}

function normalize(path) {
  const root = isAbsolute(path) ? '/' : '';
  const rest = segmentsOf(path).join('/') || (root ? '' : '.');
  return root + rest + (rest && path.endsWith('/') ? '/' : '');
}

const join = (...paths) => normalize(paths.filter(checked).join('/'));

function resolve(...paths) {
  const all = [WORKING_FOLDER, ...paths];
  return trimmed(join(...all.slice(all.findLastIndex(isAbsolute))));
}

function relative(from, to) {
  const [start, end] = [segmentsOf(resolve(from)), segmentsOf(resolve(to))];
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).fill('..'), ...end.slice(shared)].join('/');
}

function dirname(path) {
  const slash = trimmed(path).lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, Math.max(slash, 1));
}

function basename(path, ending) {
  const name = trimmed(path).split('/').at(-1);
  return ending && name.endsWith(ending) && (name !== ending || path === ending)
    ? name.slice(0, -ending.length)
    : name;
}

function extname(path) {
  const name = basename(path);
  return name.lastIndexOf('.') > 0 && name !== '..' ? name.slice(name.lastIndexOf('.')) : '';
}

function parse(path) {
  const [base, ext] = [basename(path), extname(path)];
  const dir = trimmed(path).includes('/') ? dirname(path) : '';
  return { root: isAbsolute(path) ? '/' : '', dir, base, ext, name: base.slice(0, base.length - ext.length) };
}

function format({ root = '', dir, base, name = '', ext = '' }) {
  const folder = dir || root;
  const file = base || name + (ext === '' || ext.startsWith('.') ? ext : `.${ext}`);
  return folder === root ? folder + file : `${folder}/${file}`;
}

Object.assign(exports, {
  basename,
  dirname,
  extname,
  format,
  isAbsolute,
  join,
  normalize,
  parse,
  relative,
  resolve,
});
Object.assign(exports, { sep: '/', delimiter: ':', posix: exports, toNamespacedPath: (path) => path });
require('studio:absent').partly('path', exports, 'win32');
