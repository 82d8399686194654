// The baseline for a tile: each migration in a context of its own, with the properties passed on as JSON.
// Usage: tile.mjs FOLDER_OF_MIGRATIONS INPUT. It prints the properties that the last migration returns.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';

const [folder, inputPath] = process.argv.slice(2);
const stored = Object.entries(JSON.parse(readFileSync(inputPath, 'utf8')).properties);
let input = { properties: Object.fromEntries(stored.map(([key, { value }]) => [key, { value }])) };
for (const name of readdirSync(folder).sort()) {
  const exports = {};
  runInNewContext(readFileSync(join(folder, name), 'utf8'), { exports });
  input = JSON.parse(JSON.stringify(exports.migrate(input)));
}
console.log(JSON.stringify(input.properties));
