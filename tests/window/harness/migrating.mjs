// The way through the Migrate view, and the command line to hold its files against.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { until } from './driver.mjs';
import { program } from './scratch.mjs';

/** Every file below `folder`, by its path there, byte for byte. */
export function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

/** Runs `mstudio` in the scratch folder. Without `home`, it knows nothing of the window's runs. */
export function commandLine(scratch, args, home = scratch.path('other home')) {
  const options = { cwd: scratch.path(), env: { ...process.env, MSTUDIO_HOME: home }, encoding: 'utf8' };
  return spawnSync(program('mstudio'), args, options);
}

export const verdict = (window, text) => window.find('.verdict', text);

/** Opens `bundle` in the Migrate view. */
export async function openMigrate(scratch, bundle, ...inputs) {
  const window = await scratch.open(bundle, ...inputs);
  await window.click('[data-tab=migrate]');
  await verdict(window, 'need migrating');
  return window;
}

/** Drops `inputs` on the view, and waits for their review. */
export async function openReview(scratch, bundle, ...inputs) {
  const window = await openMigrate(scratch, bundle);
  await window.drop(...inputs.map((input) => scratch.path(input)));
  await window.find('.source');
  await window.click('.foot .primary', 'Review the changes');
  await window.find('.listing');
  return window;
}

/** Leaves out of the review all that a search for `text` finds, which must be `count` documents. */
export async function leaveOut(window, text, count) {
  await window.press('Ctrl+f');
  await window.type(text);
  await window.find(`[data-pane=entries] [data-total="${count}"]`);
  await window.click('.entry-tools button', 'Leave out');
  await window.click('.menu button', 'Leave out all');
}

/** A statement that takes `millis`, but only by the real clock, which a review does not use. */
export const slowWhenWriting = (millis) =>
  `if (Math.abs(Date.now() - ${Date.now()}) < 36e5) for (const end = Date.now() + ${millis}; Date.now() < end; );`;

/** From the review to the last page before the write: into `folder`, or without it in place. */
export async function chooseDestination(window, folder) {
  await window.click('.foot .primary', 'Choose where to write');
  await window.click('.place label', folder ? 'Into a folder' : 'In place');
  if (!folder) return;
  await window.click('[name=folder]');
  await window.press('Ctrl+a');
  await window.paste(folder);
}

export const migrateNow = (window) => window.click('.foot .primary', /^Migrate \d/);

export async function writeTo(window, folder) {
  await chooseDestination(window, folder);
  await migrateNow(window);
  await window.find('.foot', 'Start another migration');
}

export async function undo(window, button = '.verdict button') {
  await window.click(button, 'Undo');
  await window.click('.dialog [type=submit]', 'Undo');
}

/** Waits for long work to end, for as long as its count moves. */
export async function outlastWork(window) {
  await window.find('.working');
  const shown = async () => (await window.texts('.working')).join();
  for (let last = await shown(); last; last = await shown()) {
    await until('progress', async () => (await shown()) !== last);
  }
}

/** Waits until the Author view's run, which goes on behind the Migrate view, has reported its last result. */
export function outlastPreview(window) {
  const hasEnded = async () => {
    const { value: run } = await globalThis.__TAURI_INTERNALS__.invoke('query', { query: { kind: 'run' } });
    return run.phase === 'done' && run.tests?.pass === run.pass;
  };
  return until('the preview to end', () => window.run(hasEnded));
}
