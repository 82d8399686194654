// Measures `mstudio` against hand-written Node scripts, and prints a table.
// Usage: run.mjs FOLDER_OF_RELEASE_BINARIES [--rounds N] [--released MSTUDIO_OF_B973B51] [ROW...].
// `scripts/bench` builds the binaries and calls this.

import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { rows } from './rows.mjs';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '5' }, released: { type: 'string' } },
  allowPositionals: true,
});
const [binaries, ...chosen] = positionals;
const scratch = mkdtempSync(join(tmpdir(), 'mstudio-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(130));
const folder = join(scratch, 'row');
process.env.MSTUDIO_HOME = join(folder, 'home');

const all = rows({
  mstudio: join(binaries, 'mstudio'),
  released: values.released,
  editToDiff: join(binaries, 'examples/edit_to_diff'),
  folder,
  rounds: Number(values.rounds),
});
const unknown = chosen.find((name) => !Object.hasOwn(all, name));
if (unknown) {
  console.error(`There is no row '${unknown}'. Choose from: ${Object.keys(all).join(', ')}.`);
  process.exit(2);
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, ${values.rounds} rounds\n`,
);
console.log('| Work | Measured | Target | Met |\n|---|---|---|---|');
for (const name of chosen.length > 0 ? chosen : Object.keys(all)) {
  mkdirSync(folder);
  for await (const [work, figure, target = '', isMet] of all[name]()) {
    console.log(`| ${work} | ${figure} | ${target} | ${target && (isMet ? 'yes' : 'no')} |`);
  }
  rmSync(folder, { recursive: true });
}
