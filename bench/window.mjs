// Measures the time from a keystroke to the painted diff in the real window, and prints a table.
// Usage: node bench/window.mjs PATH_OF_MIGRATION_STUDIO [--keys N]

import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { BUNDLE, FORCE, forceBecomes, taskWith } from '../tests/window/harness/index.mjs';
import { makeScratch } from '../tests/window/harness/scratch.mjs';
import { openWindow } from '../tests/window/harness/window.mjs';
import { random } from './data/random.mjs';
import { median } from './measure.mjs';

const TARGET_LATENCY_MS = 100;

const { values, positionals } = parseArgs({
  options: { keys: { type: 'string', default: '40' } },
  allowPositionals: true,
});
if (positionals.length !== 1 || !(Number(values.keys) >= 1)) {
  console.error('Usage: node bench/window.mjs PATH_OF_MIGRATION_STUDIO [--keys N]');
  process.exit(2);
}

/** Runs in the page. The clock starts at the next key, and stops after the frame that shows `value`. */
function awaitPaint(value) {
  const pane = document.querySelector('[data-pane=diff]');
  const isShown = () =>
    [...pane.querySelectorAll('.values ins')].some((inserted) => inserted.textContent === value);
  globalThis.painted = new Promise((done) => {
    let start;
    addEventListener('keydown', (event) => (start = event.timeStamp), { capture: true, once: true });
    const observer = new MutationObserver(() => {
      if (!isShown()) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    });
    observer.observe(pane, { subtree: true, childList: true, characterData: true });
  });
}

/** Adds a digit and takes it away in turn, with a typist's pauses, so that keys land in runs under way. */
async function measure(scratch, name, inputs) {
  const args = [BUNDLE, ...inputs].map((path) => scratch.path(path));
  const window = await openWindow({ home: scratch.path(name), args, binary: resolve(positionals[0]) });
  try {
    await window.replaceInEditor(FORCE, '7123');
    await forceBecomes(window, 7123);
    await window.settled();
    const [seeded, times] = [random(1), []];
    for (let key = 0; key < Number(values.keys); key++) {
      await window.run(awaitPaint, key % 2 ? '7123' : '71234');
      await sleep(50 + seeded.int(450));
      await window.press(key % 2 ? 'Backspace' : '4');
      times.push(await window.run(() => globalThis.painted));
    }
    return times.toSorted((left, right) => left - right);
  } finally {
    await window.close();
  }
}

const scratch = makeScratch();
process.once('exit', scratch.remove);
for (let number = 0; number < 10_000; number++) {
  scratch.write(`many/${String(number).padStart(5, '0')}.task`, taskWith(`Task ${number}`, [0.4, 0.2, 0.6]));
}

console.log('| Work | Measured | Target | Met |\n|---|---|---|---|');
for (const [name, inputs] of [
  ['the sample', []],
  ['10,000 documents', ['many']],
]) {
  const times = await measure(scratch, name, inputs);
  const [usual, slow] = [median(times), times[Math.floor(times.length * 0.9)]].map(Math.round);
  const figure = `${usual} ms; nine in ten within ${slow} ms`;
  console.log(
    `| Keystroke to painted diff, ${name} | ${figure} | ${TARGET_LATENCY_MS} ms | ${usual <= TARGET_LATENCY_MS ? 'yes' : 'no'} |`,
  );
}
