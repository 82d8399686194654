// Checks that all we ship of others is under a licence that allows it. With --notices, prints their licence texts.
// Crates are those built for this system, or for `--target TRIPLE`; npm packages are those that the window bundles.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import satisfies from 'spdx-satisfies';

// MPL-2.0 and OFL-1.1 bind only changes to their own files, and we make none.
const ALLOWED = [
  '0BSD',
  'Apache-2.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'BSL-1.0',
  'CC0-1.0',
  'CDLA-Permissive-2.0',
  'ISC',
  'MIT',
  'MIT-0',
  'MPL-2.0',
  'OFL-1.1',
  'Unicode-3.0',
  'Zlib',
];
const root = join(import.meta.dirname, '..');
const cargo = (...args) => execFileSync('cargo', args, { cwd: root, encoding: 'utf8', maxBuffer: 1 << 28 });

function crates() {
  const named = process.argv.find((_, at) => process.argv[at - 1] === '--target');
  const target = named ?? /^host: (.+)$/m.exec(cargo('-vV'))[1];
  const { packages } = JSON.parse(
    cargo('metadata', '--locked', '--format-version=1', `--filter-platform=${target}`),
  );
  const shipped = cargo(
    'tree',
    '--locked',
    '--workspace',
    '--edges=normal',
    '--prefix=none',
    `--target=${target}`,
  ).split('\n');
  const names = new Set(shipped.map((line) => line.split(' ', 2).join(' ')));
  return packages
    .filter(({ source, name, version }) => source && names.has(`${name} v${version}`))
    .map((crate) => ({
      name: `${crate.name} ${crate.version}`,
      // Older crates write "MIT/Apache-2.0".
      licence: crate.license?.replace(/ *\/ */g, ' OR '),
      folder: dirname(crate.manifest_path),
    }));
}

function npmPackages() {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return Object.entries(packages)
    .filter(([path, entry]) => path && !entry.dev && !entry.devOptional)
    .map(([path, entry]) => ({
      name: `${path.split('node_modules/').at(-1)} ${entry.version}`,
      licence: entry.license,
      folder: join(root, path),
    }));
}

function isAllowed(licence) {
  try {
    return satisfies(licence, ALLOWED);
  } catch {
    return false;
  }
}

/** Libraries that carry C code keep its licence a few folders down. */
function textsIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter(
      (file) =>
        file.isFile() && /^(licen[cs]e|copying|notice|unlicense)(?!.*\.(js|rs|map)$)/i.test(file.name),
    )
    .map((file) => readFileSync(join(file.parentPath, file.name), 'utf8').trim());
}

const all = [...crates(), ...npmPackages()];
const refused = all.filter(({ licence }) => !isAllowed(licence));
for (const { name, licence } of refused) console.error(`${name}: ${licence ?? 'no licence'} is not allowed`);
if (refused.length > 0) process.exit(1);

if (process.argv.includes('--notices')) {
  for (const { name, licence, folder } of all) {
    console.log([`==== ${name} (${licence})`, ...new Set(textsIn(folder)), ''].join('\n\n'));
  }
} else {
  console.log(`The licences of ${all.length} dependencies are allowed.`);
}
