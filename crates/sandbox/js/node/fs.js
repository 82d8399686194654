// `node:fs`: reading within the dialect's reach. Everything else is denied.

const { partly } = require('studio:absent');
const { Buffer } = require('node:buffer');
const { resolve } = require('node:path');
const { read, realPath } = host.natives('files');

const DENIED = `appendFile chmod chown close copyFile cp fchmod fchown fdatasync fstat fsync ftruncate futimes lchown
  link lutimes mkdir mkdtemp open opendir read readlink readv rename rm rmdir statfs symlink truncate unlink utimes
  watch write writeFile writev`;
const STREAMS = 'ReadStream WriteStream createReadStream createWriteStream unwatchFile watchFile';
const WHY = 'scripts can only read whole files of their bundle';
const CAUSES = {
  ENOENT: 'no such file or directory',
  EISDIR: 'illegal operation on a directory',
  ENOTDIR: 'not a directory',
};

function absolute(path) {
  if (typeof path === 'number') {
    host.deny(`The script may not read file descriptor ${path}: scripts have no standard input.`);
  }
  return resolve(path?.href ? require('node:url').fileURLToPath(path) : String(path));
}

function fail(code, syscall, path) {
  throw Object.assign(new Error(`${code}: ${CAUSES[code]}, ${syscall} '${path}'`), { code, syscall, path });
}

const entryAt = (path, syscall) => read(absolute(path)) ?? fail('ENOENT', syscall, absolute(path));
const kind = (isFolder) => ({
  isFile: () => !isFolder,
  isDirectory: () => isFolder,
  isSymbolicLink: () => false,
});

const reading = {
  readFile(path, options) {
    if (options?.flag && options.flag !== 'r') host.deny(`The script may not open a file to write: ${WHY}.`);
    const entry = entryAt(path, 'open');
    if (Array.isArray(entry)) fail('EISDIR', 'read', absolute(path));
    const encoding = typeof options === 'string' ? options : options?.encoding;
    const bytes = Buffer.from(entry.buffer);
    return encoding ? bytes.toString(encoding) : bytes;
  },

  readdir(path, options) {
    const names = entryAt(path, 'scandir');
    if (!Array.isArray(names)) fail('ENOTDIR', 'scandir', absolute(path));
    const parentPath = absolute(path);
    return names.flatMap(([name, isFolder]) => {
      const below = isFolder && options?.recursive ? reading.readdir(`${parentPath}/${name}`, options) : [];
      if (options?.withFileTypes)
        return [{ name, parentPath, path: parentPath, ...kind(isFolder) }, ...below];
      return [name, ...below.map((inner) => `${name}/${inner}`)];
    });
  },

  stat(path, options) {
    if (options?.throwIfNoEntry === false && !exports.existsSync(path)) return undefined;
    const entry = entryAt(path, 'stat');
    return { size: entry.byteLength ?? 0, ...kind(Array.isArray(entry)) };
  },

  lstat: (path, options) => reading.stat(path, options),
  access: (path) => void entryAt(path, 'access'),
  realpath: (path) => entryAt(path, 'realpath') && realPath(absolute(path)),
};

exports.existsSync = (path) => read(absolute(path)) !== undefined;
exports.constants = { F_OK: 0, R_OK: 4, W_OK: 2, X_OK: 1 };
exports.promises = { constants: exports.constants };
for (const [name, work] of Object.entries(reading)) {
  exports[`${name}Sync`] = work;
  exports.promises[name] = async (...values) => work(...values);
  exports[name] = (...values) => {
    const callback = values.pop();
    exports.promises[name](...values).then((result) => callback(null, result), callback);
  };
}
partly('fs', exports, `${DENIED} ${DENIED.replace(/\w+/g, '$&Sync')} ${STREAMS}`, WHY);
partly('fs.promises', exports.promises, DENIED, WHY);
