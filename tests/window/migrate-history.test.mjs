// Runs that stop half way, and the history that the window shares with the command line.

import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, SCRIPT, setUp, taskWith } from './harness/index.mjs';
import {
  chooseDestination,
  commandLine,
  filesIn,
  leaveOut,
  migrateNow,
  openMigrate,
  openReview,
  slowWhenWriting,
  undo,
  verdict,
  writeTo,
} from './harness/migrating.mjs';

const TIMES_TEN = 'tool/migration-scripts/to-v2.0.0.js';
const timesTen = (first = '') =>
  `exports.migrate = (item) => { ${first}; return { isChanged: true, item: { ...item, v: item.v * 10 } }; };`;
const item = (id, v) => JSON.stringify({ _id: `${id}`, title: `Item ${id}`, v });
const valuesIn = (folder) =>
  Object.entries(filesIn(folder))
    .sort()
    .map(([, text]) => JSON.parse(text).v);

test('a cancelled migration resumes after a restart, asks about a changed bundle, and still leaves out', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  for (let number = 0; number < 200; number++) write(`tasks/${number}.task`, taskWith(`Task ${number}`, [1]));
  cpSync(path('tasks'), path('copy'), { recursive: true });
  const doubling = read(SCRIPT).replace(FORCE, 'parameter.force * 2').replace('if (!isOld(app)) return', '');
  write(SCRIPT, doubling);
  assert.equal(commandLine(scratch, ['migrate', BUNDLE, 'copy', '--in-place']).status, 0);
  for (const folder of ['tasks', 'copy']) write(`${folder}/spared.task`, taskWith('Spared', [1]));
  write(SCRIPT, doubling.replace('const { parameter } = app', `$&; ${slowWhenWriting(400)}`));
  write(`${BUNDLE}/studio.toml`, `${read(`${BUNDLE}/studio.toml`)}time-limit = 60000\n`);

  const first = await openReview(scratch, BUNDLE, 'tasks');
  await leaveOut(first, 'Spared', 1);
  await verdict(first, '200 of 201 Tasks will change');
  await chooseDestination(first);
  await migrateNow(first);
  await first.find('.working', /\b([2-9]|\d\d) of 201 Tasks/);
  await first.click('.working button', 'Cancel');
  await first.find('.banner', 'The migration stopped early');
  const done = Object.values(filesIn(path('tasks'))).filter((text) => text.includes('"force":2')).length;
  assert.ok(done > 1 && done < 200, `${done} were written`);
  await verdict(first, `${done} of 201 Tasks were migrated`);
  await first.find('[data-standing=withheld]', `Not written ${200 - done}`);
  await first.close();

  write(SCRIPT, doubling);
  const halfway = filesIn(path('tasks'));
  const refused = commandLine(scratch, ['migrate', BUNDLE, 'tasks', '--in-place'], scratch.home);
  assert.equal(refused.status, 2, refused.stdout);
  assert.match(refused.stderr, /documents left out/);
  assert.deepEqual(filesIn(path('tasks')), halfway);
  assert.match(commandLine(scratch, ['history'], scratch.home).stdout, /resume it in the window/);

  const second = await openMigrate(scratch, BUNDLE);
  await second.click('.banner button', 'Resume');
  await verdict(second, `${200 - done} of 201 Tasks will change`);
  await second.find('.summary', 'This review has written nothing.');
  await second.find('.banner', 'The bundle has changed since this migration stopped');
  await second.find('.foot .primary:disabled');
  await second.click('.banner button', 'Migrate only the rest');
  await second.find('.banner', `The bundle has changed since it migrated ${done} Tasks here`);
  await writeTo(second);
  assert.deepEqual(filesIn(path('tasks')), filesIn(path('copy')));
});

test('a run of the command line can be undone in the window, until it is cleared', async (t) => {
  const scratch = setUp(t);
  const { path, write, home } = scratch;
  for (const folder of ['one', 'two']) write(`${folder}/a.task`, taskWith(folder, [0.4]));
  const originals = filesIn(path('two'));
  for (const folder of ['one', 'two']) commandLine(scratch, ['migrate', BUNDLE, folder, '--in-place'], home);
  assert.notDeepEqual(filesIn(path('two')), originals);

  const window = await openMigrate(scratch, BUNDLE);
  await window.click('.step-bar button', 'History');
  await window.find('.run:first-child', `${path('two')}, in place`);
  await undo(window, '.run:first-child button');
  await window.find('.run:first-child', 'Undone');
  assert.deepEqual(filesIn(path('two')), originals);

  for (const [days, outcome] of [
    ['30', 'Nothing was cleared'],
    ['0', 'Cleared 2 migrations'],
  ]) {
    await window.click('.foot button', 'Clear old ones');
    await window.find('[name=days]:focus');
    await window.press('Ctrl+a');
    await window.type(days);
    await window.press('Enter');
    await window.find('.banner', outcome);
  }
  await window.find('.no-runs');
  assert.equal(commandLine(scratch, ['undo'], home).status, 2);
});

test('a second migration that was cancelled resumes as a second migration', async (t) => {
  const scratch = setUp(t);
  const { path, write, home } = scratch;
  for (let number = 0; number < 60; number++) write(`items/${number}.json`, item(number, 3));
  write(TIMES_TEN, timesTen(`if (item.v > 9) { ${slowWhenWriting(150)} }`));
  assert.equal(commandLine(scratch, ['migrate', 'tool', 'items', '--in-place'], home).status, 0);

  const first = await openReview(scratch, 'tool', 'items');
  await first.click('.banner button', 'Migrate them again');
  await first.click('.dialog [type=submit]', 'Review them again');
  await verdict(first, '60 of 60 items will change');
  await chooseDestination(first);
  await migrateNow(first);
  await first.find('.working', /\b([2-9]|\d\d) of 60 items/);
  await first.click('.working button', 'Cancel');
  await first.find('.banner', 'The migration stopped early');
  await first.close();

  const second = await openMigrate(scratch, 'tool');
  await second.click('.banner button', 'Resume');
  await second.find('.banner', 'This includes items that were migrated before');
  await writeTo(second);
  assert.deepEqual(valuesIn(path('items')), Array(60).fill(300));
});

test('another customer’s items at the same path are asked about, and one undo takes back both writes', async (t) => {
  const scratch = setUp(t);
  const { path, write, home } = scratch;
  write(TIMES_TEN, timesTen());
  for (const id of ['a', 'b']) write(`items/${id}.json`, item(id, 1));
  assert.equal(commandLine(scratch, ['migrate', 'tool', 'items', '--in-place'], home).status, 0);
  for (const id of ['a', 'b', 'c']) write(`items/${id}.json`, item(id, 3));

  const window = await openReview(scratch, 'tool', 'items');
  await window.find('[data-standing=conflict]', 'not migrated 2');
  await writeTo(window);
  await verdict(window, '1 of 3 items was migrated');
  await window.click('.banner button', 'Review again');
  await window.find('.banner', 'It is not known whether 2 items had this migration');
  await window.click('[data-pane=entries] .entry', 'Item a');
  await window.click('[data-pane=account] .banner button', 'It is migrated already');
  await window.find('[data-pane=account] .banner', 'You chose to record it as migrated');
  await window.click('.banner button', 'None is migrated yet');
  await window.click('.dialog [type=submit]', 'Review');
  await verdict(window, '1 of 3 items will change');
  await writeTo(window);
  assert.deepEqual(valuesIn(path('items')), [3, 30, 30]);
  await undo(window);
  await verdict(window, 'The migration is undone');
  assert.deepEqual(valuesIn(path('items')), [3, 3, 3]);
});

test('a bundle that was mended after a migration is redone from the originals', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  write('tasks/a.task', taskWith('A', [0.4]));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await writeTo(window);
  write(SCRIPT, read(SCRIPT).replace(FORCE, 'parameter.force * 10'));
  await window.click('.foot button', 'Review again');
  await window.find('.banner', 'The bundle has changed since it migrated 1 Task here');
  await window.click('.banner button', 'Redo from the originals');
  await verdict(window, '1 of 1 Task will change');
  await writeTo(window);
  assert.match(filesIn(path('tasks'))['a.task'], /"force":4\b/);
});

test('two runs on one folder can be told apart, by the ids that the command line has', async (t) => {
  const scratch = setUp(t);
  const { write, home } = scratch;
  for (const name of ['a', 'b']) {
    write(`tasks/${name}.task`, taskWith(name, [0.4]));
    commandLine(scratch, ['migrate', BUNDLE, 'tasks', '--in-place'], home);
  }
  const window = await openMigrate(scratch, BUNDLE);
  await window.click('.step-bar button', 'History');
  await window.find('.run:nth-child(2)');
  const ids = (await window.texts('.run')).map((row) => row.match(/Run (\S+)/)[1]);
  const { runs } = JSON.parse(commandLine(scratch, ['history', '--format', 'json'], home).stdout);
  assert.deepEqual(
    ids,
    runs.map(({ id }) => id),
  );
});

test('an undo that restores nothing says so, and a cleared run does not claim to keep its originals', async (t) => {
  const scratch = setUp(t);
  const { path, write } = scratch;
  write('tasks/a.task', taskWith('A', [0.4]));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await writeTo(window, path('copy'));
  write('copy/a.task', taskWith('Edited', [1]));
  await undo(window);
  await verdict(window, 'Nothing was undone');
  await window.find('.refusals', 'a.task');
  assert.deepEqual(await window.texts('.refusals button'), [], 'a copy has no originals to save');

  await window.click('.foot button', 'Start another migration');
  write('others/b.task', taskWith('B', [0.4]));
  await window.drop(path('others'));
  await window.click('.foot .primary:enabled', 'Review the changes');
  await writeTo(window);
  await verdict(window, 'The originals are kept');
  await window.click('.step-bar button', 'History');
  await window.find('.run:last-child', 'Could not be undone');
  await window.click('.foot button', 'Clear old ones');
  await window.find('[name=days]:focus');
  await window.press('Ctrl+a');
  await window.type('0');
  await window.press('Enter');
  await window.find('.banner', 'Cleared');
  await window.click('.foot button', 'Back');
  await verdict(window, 'can no longer be undone');
  assert.doesNotMatch((await window.texts('.verdict')).join(), /originals are kept|Undo/);
});
