// A remedy is a button that does it, and no sentence in the window names a flag.

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, setUp, taskWith } from './harness/index.mjs';
import { chooseDestination, migrateNow, openReview, verdict, writeTo } from './harness/migrating.mjs';

const TILE = 'tile/larder-2.4.0';

async function assertNamesNoFlag(window) {
  assert.doesNotMatch((await window.texts('body')).join(), /(^|\s)--[a-z]|mstudio [a-z]/);
}

async function answer(window, text) {
  await window.find('.dialog input:focus');
  await window.type(text);
  await window.press('Enter');
  await window.gone('.dialog');
}

test('a problem’s button sets the option that it asks for', async (t) => {
  const scratch = setUp(t);
  scratch.write(`${TILE}/studio.toml`, 'samples = ["site.json"]');
  scratch.write(`${TILE}/site.json`, '{ "properties": {} }');
  const window = await scratch.open(TILE);
  await window.settled();
  await window.click('[data-tab=problems]');
  await window.find('[aria-label=Problems] .note', 'Choose the old version…');
  await assertNamesNoFlag(window);

  await window.click('[aria-label=Problems] [data-part=code]', 'unknown-record');
  await window.click('.example summary');
  await window.find('.example [data-title=Right] pre');
  await assertNamesNoFlag(window);
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.click('.explanation button', 'Set “Applied through”…');
  await answer(window, '202403111015');
  await window.gone('[aria-label=Problems] .row-remedies');
});

test('a bundle whose old version is missing opens, and gets it through a button', async (t) => {
  const scratch = setUp(t);
  scratch.write(`${TILE}/studio.toml`, 'from = "../gone"');
  const window = await scratch.open(TILE);
  await window.find('[aria-label=Problems]', 'it did not come with this one');
  await assertNamesNoFlag(window);
  await window.click('[aria-label=Problems] .row-remedies > *', 'Choose the old version…');
  await answer(window, scratch.path('tile/larder-2.3.1'));
  await window.find('.versions', '2.3.1');
});

test('a tile with no samples offers the defaults of its old version', async (t) => {
  const scratch = setUp(t);
  for (const path of ['studio.toml', 'samples']) rmSync(scratch.path(TILE, path), { recursive: true });
  const window = await scratch.open(TILE);
  await window.find('[data-pane=diff] .empty', 'preview its defaults');
  await assertNamesNoFlag(window);
  await window.click('[data-pane=diff] button', 'Choose the old version…');
  await answer(window, scratch.path('tile/larder-2.3.1'));
  await window.find('.run-summary', '1 changed');
});

test('a misspelt code leads to the list of codes', async (t) => {
  const scratch = setUp(t);
  scratch.write('q/poll-3.0.0/studio.toml', 'silence = ["nonsense"]');
  const window = await scratch.open('q/poll-3.0.0');
  await window.settled();
  await window.click('[data-tab=problems]');
  await window.click('[aria-label=Problems] .row-remedies .button', 'List all codes');
  await window.find('.explanation', 'value-lost');
  await assertNamesNoFlag(window);
  assert.deepEqual(await window.accessibilityFaults(), []);
});

test('the button for a file in the way reviews again with that choice made, and writes nothing', async (t) => {
  const scratch = setUp(t);
  scratch.write('tasks/a.task', taskWith('Cell a', [0.4]));
  scratch.write('out/a.task', 'of someone else');
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await writeTo(window, scratch.path('out'));
  await window.find('.advice', 'exists and is different');
  await assertNamesNoFlag(window);

  await window.click('.advice .button', 'Replace what is in the way');
  await window.click('.foot .primary', 'Choose where to write');
  await window.find('[name=overwrite]:checked');
  assert.equal(scratch.read('out/a.task'), 'of someone else');
  await migrateNow(window);
  await verdict(window, '1 of 1 Task was migrated');
  assert.match(scratch.read('out/a.task'), /"force":40/);
});

test('a refused destination has a button for each other one', async (t) => {
  const scratch = setUp(t);
  scratch.write('tasks/a.task', taskWith('Cell a', [0.4]));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await chooseDestination(window, scratch.path('tasks'));
  await migrateNow(window);
  await window.find('.banner', 'would replace the input');
  await assertNamesNoFlag(window);
  await window.find('.banner button', 'Use a new folder');
  await window.click('.banner button', 'Write in place instead');
  await window.click('.foot .primary', 'Migrate 1 Task in place');
  await verdict(window, 'Written in place');
  assert.match(scratch.read('tasks/a.task'), /"force":40/);
});

test('what was not checked is named until its button supplies it', async (t) => {
  const scratch = setUp(t);
  for (const path of ['studio.toml', 'samples']) rmSync(scratch.path(TILE, path), { recursive: true });
  const window = await scratch.open(TILE);
  await window.settled();
  await window.click('[data-tab=problems]');
  await window.click('.not-checked summary', '2 things were not checked');
  await window.find('.not-checked li', 'since no old version is named');
  await assertNamesNoFlag(window);
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.click('.not-checked button', 'Choose the old version…');
  await answer(window, scratch.path('tile/larder-2.3.1'));
  await window.gone('.not-checked');
});
