// The baseline for Desk Tasks. With a folder, it writes each result durably, many at a time so that the waits overlap:
// to a temporary file, synced, then renamed. With one file, it prints the result.
// Usage: tasks.mjs SCRIPT INPUT [OUTPUT_FOLDER]

import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, open, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const CONCURRENT_FILES = 32;
const [script, input, output] = process.argv.slice(2);
const { default: migrations } = await import(pathToFileURL(script));

async function migrate(path) {
  const task = JSON.parse(readFileSync(path, 'utf8'));
  for (const element of task.containers.flatMap((container) => container.elements)) {
    if (!Object.hasOwn(migrations, element.link)) continue;
    element.bundle ??= { name: 'unknown', version: '0.0' };
    await migrations[element.link](element, []);
    element.bundle = { name: 'motion', version: '1.1' };
  }
  return JSON.stringify(task);
}

async function synced(path, flags, text) {
  const file = await open(path, flags);
  if (text) await file.writeFile(text);
  await file.sync();
  await file.close();
}

if (output) {
  await mkdir(output, { recursive: true });
  const names = readdirSync(input).values();
  const lane = async () => {
    for (const name of names) {
      await synced(join(output, `.${name}`), 'w', await migrate(join(input, name)));
      await rename(join(output, `.${name}`), join(output, name));
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_FILES }, lane));
  await synced(output, 'r');
} else {
  console.log(await migrate(input));
}
