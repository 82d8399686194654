import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, setUp, taskWith } from './harness/index.mjs';
import {
  chooseDestination,
  leaveOut,
  migrateNow,
  openMigrate,
  outlastWork,
  verdict,
} from './harness/migrating.mjs';

const MOST_BYTES = 100_000;
const MOST_ROWS = 200;

/** From now on, notes the size of each answer that the window gets. */
function weighAnswers(window) {
  return window.run(() => {
    const { fetch } = globalThis;
    globalThis.answers = [];
    globalThis.fetch = async (...request) => {
      const response = await fetch(...request);
      globalThis.answers.push((await response.clone().arrayBuffer()).byteLength);
      return response;
    };
  });
}

async function assertLight(window) {
  const sizes = await window.run(() => globalThis.answers);
  assert.ok(sizes.length > 5 && Math.max(...sizes) < MOST_BYTES, `answers of ${sizes} bytes`);
  assert.ok((await window.texts('.list-row')).length < MOST_ROWS);
}

test('of 10,000 documents the window gets only the rows that it shows', async (t) => {
  const { open, write } = setUp(t);
  for (let number = 0; number < 10_000; number++) {
    write(`many/${String(number).padStart(5, '0')}.task`, taskWith(`Task ${number}`, [0.4]));
  }
  const window = await open(BUNDLE, 'many');
  await weighAnswers(window);
  await window.click('.sample', 'Task 1');
  await window.find('.sample', 'Grasp 1');
  await window.press('End');
  await window.find('.subject h2', /Task 9999|09999\.task/);
  await window.replaceInEditor(FORCE, '99');
  await forceBecomes(window, 99);
  await window.settled(['checking', 'done']);
  await window.find('.run-summary', '10,000 changed');
  await window.click('[data-tab=overview]');
  await window.click('.overview-group', /force changed in 10,000 elements of 10,000 Tasks/);
  await window.find('.overview-member');
  await window.click('[data-tab=timing]');
  await window.find('.list .timing-row');
  await assertLight(window);
});

test('of a 10 MB document the window gets only the rows that it shows', async (t) => {
  const { open, write, read } = setUp(t);
  const poses = Array.from({ length: 30_000 }, (_, id) => ({ id, note: 'taught by hand '.repeat(21) }));
  write('large.task', taskWith('Large', Array(1000).fill(0.4), { poses }));
  assert.ok(read('large.task').length > 10_000_000);
  const window = await open(BUNDLE, 'large.task');
  await weighAnswers(window);
  await forceBecomes(window, 40);
  await window.replaceInEditor(FORCE, '99');
  await forceBecomes(window, 99);
  await window.click('[data-tab=sides]');
  await window.find('.side.added', '"force": 99');
  await window.click('[data-pane=files] .row', 'index.mjs');
  await window.command('Go to /');
  await window.find('[data-pane=editor] .empty', 'the editor takes 2 MB');
  await assertLight(window);
});

test('of a review and an outcome of 10,000 documents the window gets only the rows that it shows', async (t) => {
  const scratch = setUp(t);
  const tasks = Array.from({ length: 10_000 }, (_, number) => taskWith(`Task ${number}`, [0.4]));
  scratch.write('many.jsonl', tasks.join('\n'));
  const window = await openMigrate(scratch, BUNDLE);
  await weighAnswers(window);
  await window.drop(scratch.path('many.jsonl'));
  await window.click('.foot .primary:enabled');
  await outlastWork(window);
  await window.find('.sentence', /force 0\.4 becomes 40 .*10,000 Tasks/);
  await window.click('.list .entry', 'Task 1');
  await window.press('End');
  await window.find('.account-head h3', 'Task 9999');
  await leaveOut(window, 'Task 999', 11);
  await verdict(window, '9,989 of 10,000 Tasks will change');
  await chooseDestination(window);
  await migrateNow(window);
  await outlastWork(window);
  await verdict(window, '9,989 of 10,000 Tasks were migrated');
  const lines = scratch.read('many.jsonl').split('\n');
  const untouched = lines.filter((line, at) => line === tasks[at]).map((line) => JSON.parse(line).name);
  assert.deepEqual(untouched, ['Task 999', ...Array.from({ length: 10 }, (_, last) => `Task 999${last}`)]);
  await assertLight(window);
});
