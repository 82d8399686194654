// Writes generated documents to disk.

import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { random } from './random.mjs';

export function writeLines(path, count, make) {
  const [file, seeded] = [openSync(path, 'w'), random(1)];
  for (let start = 0; start < count; start += 1000) {
    const lines = seeded.list(
      Math.min(1000, count - start),
      (at) => `${JSON.stringify(make(seeded, start + at))}\n`,
    );
    writeSync(file, lines.join(''));
  }
  closeSync(file);
  return path;
}

export function writeFolder(folder, count, make, ending = 'task') {
  const seeded = random(1);
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    writeFileSync(
      join(folder, `${String(index).padStart(5, '0')}.${ending}`),
      JSON.stringify(make(seeded, index)),
    );
  }
  return folder;
}
