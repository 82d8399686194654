// Where the built programs are, and a throwaway folder with its own copy of the sample bundles.

import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

const programs = process.env.MSTUDIO_PROGRAMS ?? join(process.env.CARGO_TARGET_DIR ?? 'target', 'debug');
export const program = (name) => resolve(root, programs, name);

export function makeScratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mstudio-window-')));
  cpSync(join(root, 'sample-bundles'), folder, { recursive: true });
  const path = (...parts) => resolve(folder, ...parts);
  return {
    path,
    home: path('home'),
    read: (file) => readFileSync(path(file), 'utf8'),
    write(file, text) {
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), text);
    },
    remove: () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }),
  };
}
