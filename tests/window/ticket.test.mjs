// A ticket in the Migrate view: the customer's zip in, and a zip and a summary out.

import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter } from 'node:path';
import { test } from 'node:test';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { BUNDLE, setUp, taskWith, until } from './harness/index.mjs';
import {
  commandLine,
  filesIn,
  migrateNow,
  openMigrate,
  openReview,
  undo,
  verdict,
  writeTo,
} from './harness/migrating.mjs';

const CLAMPING = 'desk/clamping';

/** Each Task has a Grasp, saved by one of three versions, and every other one has a Clamp as well. */
function customersZip() {
  const files = { 'notes.txt': strToU8('Line 2 is urgent.'), '__MACOSX/._notes.txt': strToU8('\0\x05') };
  for (let number = 0; number < 300; number++) {
    const task = JSON.parse(taskWith(`Task ${number}`, [0.4]));
    const { elements } = task.containers[0];
    elements[0].bundle = [elements[0].bundle, { name: 'pick_and_place', version: '1.0.1' }, undefined][
      number % 3
    ];
    if (number % 2 === 0) {
      const bundle = { name: 'clamping', version: '1.4' };
      const parameter = { width: 0.022, vise: number === 10 ? 'shared' : 'own' };
      elements.push({ id: 'clamp', name: 'Clamp', link: 'clamp', bundle, parameter });
    }
    const text = JSON.stringify({ ...task, id: `0_task_${number}` });
    files[`Линия ${number % 4}/${number}.task`] = strToU8(number === 299 ? text.slice(0, 90) : text);
  }
  return zipSync(files);
}

const unzipped = (path) =>
  Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );

async function save(window, button, name) {
  await window.click('.foot button', button);
  await window.click('.dialog [type=submit]', 'Save');
  await window.find('.toast', `Saved ${name}`);
}

async function submit(window, text) {
  await window.find('.dialog input:focus');
  await window.press('Ctrl+a');
  await window.type(text);
  await window.press('Enter');
}

test('a zip goes from the drop to the returned zip and summary, as on the command line', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  write('inbox/ticket.zip', customersZip());
  write('bin/xdg-open', `#!/bin/sh\nprintf %s "$1" > '${path('shown')}'\n`);
  chmodSync(path('bin/xdg-open'), 0o755);
  const window = await scratch.openWith({ PATH: path('bin') + delimiter + process.env.PATH });
  await window.click('[data-tab=migrate]');
  await window.drop(path(BUNDLE), path(CLAMPING), path('inbox/ticket.zip'));
  await window.find('.other-bundle', 'clamping 2.0');
  await window.find('.source', '300 files, and 1 of another kind skipped: notes.txt');
  await window.click('.foot .primary', 'Review the changes');

  await verdict(window, '299 of 300 Tasks will change');
  await window.find('.holding', /pick_and_place 1\.0\.1 ?100 elements in 100 Tasks/);
  await window.find('.holding[data-fate=unstamped]', '99 elements in 99 Tasks');
  await window.find('.holding', /clamping 1\.4 ?150 elements in 150 Tasks/);
  await window.find('.sentence', 'width 0.022 becomes opening 22');
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.click('.foot .primary', 'Choose where to write');
  await window.find('.place[data-chosen=true]', 'Into a zip');
  assert.equal((await window.texts('.place')).length, 2, 'an archive is not changed in place');
  await migrateNow(window);
  await verdict(window, '299 of 300 Tasks were migrated');
  await save(window, 'Save summary', 'ticket-summary.html');
  await window.click('.verdict button', 'Show in folder');
  await until('the folder to be shown', () => existsSync(path('shown')) && read('shown') === path('inbox'));

  const flags = ['--also', CLAMPING, '--out', 'back.zip', '--summary', 'summary.html'];
  assert.equal(commandLine(scratch, ['migrate', BUNDLE, 'inbox/ticket.zip', ...flags]).status, 1);
  assert.deepEqual(readFileSync(path('inbox/ticket-migrated.zip')), readFileSync(path('back.zip')));
  assert.equal(read('inbox/ticket-summary.html'), read('summary.html'));
  assert.match(read('summary.html'), /Task 10: Clamp/);

  const [sent, back] = [unzipped(path('inbox/ticket.zip')), unzipped(path('back.zip'))];
  assert.equal(Object.keys(back).length, 301);
  assert.equal(back['not-migrated/Линия 3/299.task'], sent['Линия 3/299.task']);
  const [grasp, clamp] = JSON.parse(back['Линия 2/2.task']).containers[0].elements;
  assert.deepEqual([grasp.parameter.force, clamp.parameter], [40, { opening: 22, station: 1 }]);

  await undo(window);
  await verdict(window, 'The migration is undone');
  assert.deepEqual(Object.keys(filesIn(path('inbox'))).sort(), ['ticket-summary.html', 'ticket.zip']);
});

test('a bundle that was not supplied is named, also in the outcome, and can be dropped on the review', async (t) => {
  const scratch = setUp(t);
  const { path } = scratch;
  const window = await openReview(scratch, BUNDLE, 'desk/ticket.zip');
  await window.find('.holding[data-fate=not-supplied]', 'clamping 1.4');
  await window.drop(path('desk/workcell'));
  await window.find('.other-bundle', 'workcell');
  await window.click('.foot .primary', 'Review the changes');
  await window.find('.banner', /elements of clamping, which was not supplied/);
  await window.click('.foot .primary', 'Choose where to write');
  await migrateNow(window);
  await verdict(window, 'were migrated, but not completely');

  await save(window, 'Hand over', 'ticket-hand-over.zip');
  const sent = unzipped(path('desk/ticket-hand-over.zip'));
  assert.match(sent['HAND-OVER.txt'], /mstudio preview .*--also/);
  assert.deepEqual(Object.keys(sent).sort(), ['HAND-OVER.txt', 'documents/001-polishing.task']);
});

test('several bundles can be dropped on the Author view, unless their host has no such thing', async (t) => {
  const scratch = setUp(t);
  const { path, write } = scratch;
  write('drilling.task', unzipped(path('desk/ticket.zip'))['line 2/drilling.task']);
  const window = await scratch.open();
  await window.drop(path('q/poll-3.0.0'), path('q/poll-2.0.0'));
  await window.find('.toast, .banner', /one bundle at a time/);
  await window.drop(path(BUNDLE), path(CLAMPING), path('drilling.task'));
  await window.settled();
  await window.click('.sample', 'Clamp');
  await window.find('.change', 'opening');
});

test('a starting version is asked for what states none, and must be a version', async (t) => {
  const scratch = setUp(t);
  const window = await openReview(scratch, BUNDLE, `${BUNDLE}/samples`);
  await window.click('.holding [data-part=version]');
  await window.click('.menu button', 'Another version');
  await submit(window, 'banana');
  await window.find('.dialog .banner', "'banana' is not a version");
  await submit(window, '1.0.1');
  await window.find('.holding[data-fate=unstamped]', 'taken as 1.0.1');
  assert.equal((await window.texts('.holding [data-part=version]')).length, 1);
});

test('choosing the version that is shown changes nothing, and the bundle opens without it', async (t) => {
  const scratch = setUp(t);
  const { path, read } = scratch;
  const [tile, input] = ['tile/larder-2.4.0', 'tile/larder-2.4.0/samples/production.yml'];
  const window = await openMigrate(scratch, tile, input);
  await window.click('.versions', '2.3.1');
  await window.click('.menu button', 'From 2.3.1');
  await window.click('.foot .primary', 'Review the changes');
  await writeTo(window, path('chosen'));
  assert.equal(commandLine(scratch, ['migrate', tile, input, '--out', 'usual']).status, 0);
  assert.equal(read('chosen/production.yml'), read('usual/production.yml'));
  await window.close();

  rmSync(path('tile/larder-2.3.1'), { recursive: true });
  const alone = await openMigrate(scratch, tile);
  await alone.find('.banner', 'Which version does the customer have?');
  await alone.click('.banner button', 'Choose the old version');
  await submit(alone, path('tile/larder-2.3.2'));
  await alone.find('.versions', '2.3.2');
  assert.doesNotMatch((await alone.texts('.app')).join(), /--from|Which version does/);
});

test('each damaged file has its own cause, and a code page is chosen by how it reads', async (t) => {
  const scratch = setUp(t);
  const { path, write } = scratch;
  write('in/empty.task', '');
  write('in/cut.task', taskWith('Cut', [1]).slice(0, 80));
  write('in/picture.task', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'));
  // "Тест" in windows-1251.
  write('in/legacy.task', Buffer.from(taskWith('\xd2\xe5\xf1\xf2', [0.4]), 'latin1'));
  const window = await openReview(scratch, BUNDLE, 'in');
  for (const cause of ['is empty', 'is cut short', 'such as a picture', 'character set'])
    await window.find('.advice', cause);
  assert.equal((await window.texts('.advice')).length, 4);

  await window.click('.advice .row-remedies > *', 'Choose the character set');
  await window.click('.encodings label', /Тест.*windows-1251/);
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.click('.dialog [type=submit]');
  await verdict(window, '1 of 4 Tasks will change');
  await window.find('[data-pane=entries] .entry', 'Тест');
  await writeTo(window, path('out'));
  assert.match(filesIn(path('out'))['legacy.task'], /"name":"\xd2\xe5\xf1\xf2".*"force":40\b/);
});

test('changes stand under their own element, so that Apps of one name can be told apart', async (t) => {
  const scratch = setUp(t);
  scratch.write('a.task', taskWith('Four', [0.1, 0.2, 0.3, 0.4]).replace(/Grasp \d/g, 'Grasp'));
  const window = await openReview(scratch, BUNDLE, 'a.task');
  await window.click('[data-pane=entries] .entry', 'Four');
  await window.find('.account-part');
  const rows = await window.texts('.account-part, .sentence');
  const third = rows.findIndex((row) => /^Grasp .*\b3\b/.test(row));
  assert.match(
    rows.slice(third).find((row) => row.includes('force')),
    /force 0\.3 becomes 30/,
  );
});

test('a folder’s short name counts from beside the files, and what is not copied is named', async (t) => {
  const scratch = setUp(t);
  const { path, write } = scratch;
  write('customer/tasks/a.task', taskWith('A', [0.4]));
  write('customer/tasks/notes.txt', 'Thank you.');
  const window = await openReview(scratch, BUNDLE, 'customer/tasks');
  await window.click('.foot .primary', 'Choose where to write');
  await window.click('[name=folder]');
  await window.press('Ctrl+a');
  await window.type('out');
  await window.find('.whole-path', `That is ${path('customer/out')}`);
  await window.find('.skipped', 'Not copied: 1 file of another kind (notes.txt)');
  await migrateNow(window);
  await verdict(window, `Written into ${path('customer/out')}`);
  assert.deepEqual(Object.keys(filesIn(path('customer/out'))), ['a.task']);
});
