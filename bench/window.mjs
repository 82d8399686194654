// Measures the time from a key to the painted diff in the real window, over the key's own echo, and prints a table.
// Usage: node bench/window.mjs PATH_OF_MIGRATION_STUDIO [--runs N] [--keys N] [ROW...]

import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { BUNDLE, FORCE, taskWith } from '../tests/window/harness/index.mjs';
import { makeScratch } from '../tests/window/harness/scratch.mjs';
import { openWindow } from '../tests/window/harness/window.mjs';
import { random } from './data/random.mjs';
import { LAST_NUMBER, LAST_SCRIPT, writeTile } from './data/tile.mjs';
import { median } from './measure.mjs';

/** `replaces` is the text that a number is typed in place of, and `step` the step whose diff shows it. */
const ROWS = {
  sample: { title: 'the sample', paths: [BUNDLE], replaces: FORCE, most: 1.7 },
  many: { title: '10,000 documents', paths: [BUNDLE, 'many'], replaces: FORCE, most: 1.7 },
  tile: {
    title: 'the last of 42 scripts of a tile',
    paths: ['large'],
    replaces: LAST_NUMBER,
    step: LAST_SCRIPT.split('/').at(-1),
    most: 2.5,
  },
};

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '5' }, keys: { type: 'string', default: '20' } },
  allowPositionals: true,
});
const [binary, ...chosen] = positionals;
const [runs, keys] = [values.runs, values.keys].map(Number);
if (!binary || !(runs >= 1 && keys >= 1) || chosen.some((name) => !Object.hasOwn(ROWS, name))) {
  console.error(
    `Usage: node bench/window.mjs PATH_OF_MIGRATION_STUDIO [--runs N] [--keys N] [${Object.keys(ROWS).join('|')}...]`,
  );
  process.exit(2);
}

/** Runs in the page. The clock starts at the next key, and stops after the frame in which `selector` shows `value`. */
function awaitPaint(pane, selector, value) {
  const within = document.querySelector(`[data-pane=${pane}]`);
  const isShown = () =>
    [...within.querySelectorAll(selector)].some((element) =>
      new RegExp(`\\b${value}\\b`).test(element.textContent),
    );
  globalThis.painted = new Promise((done) => {
    let start;
    addEventListener('keydown', (event) => (start = event.timeStamp), { capture: true, once: true });
    const observer = new MutationObserver(() => {
      if (!isShown()) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    });
    observer.observe(within, { subtree: true, childList: true, characterData: true });
  });
}

/** Adds a digit and takes it away in turn, with a typist's pauses, so that keys land in runs under way. */
async function timeKeys(window, pane, selector) {
  const [seeded, times] = [random(1), []];
  for (let key = 0; key < keys + (keys % 2); key++) {
    await window.run(awaitPaint, pane, selector, key % 2 ? '7123' : '71234');
    await sleep(50 + seeded.int(450));
    await window.press(key % 2 ? 'Backspace' : '4');
    times.push(await window.run(() => globalThis.painted));
  }
  return median(times);
}

async function measure(scratch, home, { paths, replaces, step }) {
  const args = paths.map((path) => scratch.path(path));
  const window = await openWindow({ home: scratch.path(home), args, binary: resolve(binary) });
  try {
    await window.settled();
    if (step) {
      await window.click('.sample-filter input');
      await window.paste(step);
      await window.click('.sample', step);
      await window.click('.sample-filter input');
      await window.press('Escape');
    }
    await window.replaceInEditor(replaces, '7123');
    await window.find('.values ins', '7123');
    await window.settled();
    const diff = await timeKeys(window, 'diff', '.values ins');
    await window.settled();
    await window.command('Pause or resume live runs');
    await window.find('.live', 'Paused');
    return { diff, echo: await timeKeys(window, 'editor', '.cm-activeLine > span') };
  } finally {
    await window.close();
  }
}

const scratch = makeScratch();
process.once('exit', scratch.remove);
writeTile(scratch.path('large'));
for (let number = 0; number < 10_000; number++) {
  scratch.write(`many/${String(number).padStart(5, '0')}.task`, taskWith(`Task ${number}`, [0.4, 0.2, 0.6]));
}

console.log('| Work | Measured | Target | Met |\n|---|---|---|---|');
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS)) {
  const { title, most } = ROWS[name];
  const measured = [];
  for (let run = 0; run < runs; run++)
    measured.push(await measure(scratch, `home-${name}-${run}`, ROWS[name]));
  const ratios = measured.map(({ diff, echo }) => diff / echo);
  const [diff, echo] = ['diff', 'echo'].map((part) => Math.round(median(measured.map((run) => run[part]))));
  const [ratio, lowest, highest] = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
  const figure = `${ratio.toFixed(2)}× the echo (${diff} ms against ${echo} ms; runs from ${lowest.toFixed(2)}× to ${highest.toFixed(2)}×)`;
  console.log(
    `| Key to painted diff, ${title} | ${figure} | at most ${most}× | ${ratio <= most ? 'yes' : 'no'} |`,
  );
}
