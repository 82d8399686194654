// The Migrate view, from dropped files to the files that it writes.

import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUNDLE, FORCE, SCRIPT, setUp, taskWith } from './harness/index.mjs';
import {
  chooseDestination,
  commandLine,
  filesIn,
  migrateNow,
  openMigrate,
  openReview,
  outlastPreview,
  undo,
  verdict,
  writeTo,
} from './harness/migrating.mjs';

const STORIES = [
  [BUNDLE, '3 of 4 Tasks', 'force 0.4 becomes 40'],
  ['q/poll-3.0.0', '3 of 4 items', 'text is renamed to label'],
  ['tile/larder-2.4.0', '3 of 3 configurations', 'memory'],
  ['livingdocs/magazine-2.0.0', '3 of 4 documents', 'version'],
  ['lsfusion/rental-2.1', '2 of 2 models', 'Rental'],
  ['plain/recipes-3', '2 of 3 documents', 'minutes'],
];

/** One sample makes new ones, which differ in each run. */
const withoutGuids = (files) =>
  JSON.stringify(Object.entries(files).sort()).replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, 'GUID');

for (const [bundle, amount, change] of STORIES) {
  test(`${bundle} is reviewed in sentences, and written as the command line writes it`, async (t) => {
    const scratch = setUp(t);
    const { path } = scratch;
    const originals = filesIn(path(bundle, 'samples'));
    const window = await openReview(scratch, bundle, `${bundle}/samples`);
    await verdict(window, `${amount} will change`);
    await window.find('.sentence', change);
    await writeTo(window, path('by window'));
    await verdict(window, `${amount} were migrated`);

    assert.equal(
      commandLine(scratch, ['migrate', bundle, `${bundle}/samples`, '--out', 'by command']).status,
      0,
    );
    assert.equal(withoutGuids(filesIn(path('by window'))), withoutGuids(filesIn(path('by command'))));
    assert.notDeepEqual(filesIn(path('by window')), originals);
    assert.deepEqual(filesIn(path(bundle, 'samples')), originals);
  });
}

const realData = process.env.STUDIO_REAL_DATA;
const withRealData = { skip: !realData && 'STUDIO_REAL_DATA is not set' };

test(
  'real Tasks are migrated as the command line does it, and redone after a mend',
  withRealData,
  async (t) => {
    const scratch = setUp(t);
    const { path, write } = scratch;
    const script = (factor) =>
      `export default { async gripper_move_skill({ parameter }) { parameter.speed *= ${factor} } }`;
    for (const name of readdirSync(join(realData, 'desk')).filter((name) => name.endsWith('.task'))) {
      for (const folder of ['tasks', 'copy'])
        write(`${folder}/${name}`, readFileSync(join(realData, 'desk', name)));
    }
    write('gripper/manifest.json', '{ "name": "gripper", "version": "1.1" }');
    write('gripper/migrations/index.mjs', script(100));
    const window = await openReview(scratch, 'gripper', 'tasks');
    await writeTo(window);
    await verdict(window, '1 of 2 Tasks was migrated');

    write('gripper/migrations/index.mjs', script(1000));
    await window.click('.foot button', 'Review again');
    await window.click('.banner button', 'Redo from the originals');
    await window.find('.sentence', 'speed 0.01 becomes 10');
    await writeTo(window);
    assert.equal(commandLine(scratch, ['migrate', 'gripper', 'copy', '--in-place']).status, 0);
    assert.deepEqual(filesIn(path('tasks')), filesIn(path('copy')));
  },
);

test('arrays and JSON Lines are migrated in place by keyboard, once only, and undone to the byte', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  const bundle = 'q/poll-3.0.0';
  const items = Object.values(filesIn(path(bundle, 'samples'))).map((text) => JSON.parse(text));
  write('export/all.json', JSON.stringify(items, null, '\t'));
  write('export/all.jsonl', `\uFEFF${items.map((item) => JSON.stringify(item)).join('\r\n')}`);
  write('export/README', 'From the archive.');
  cpSync(path('export'), path('copy'), { recursive: true });
  const originals = filesIn(path('export'));

  const window = await openMigrate(scratch, bundle, 'export');
  await window.find('.source', '2 files, and 1 of another kind skipped');
  await window.press('Ctrl+Enter');
  await verdict(window, '6 of 8 items will change');
  await window.press('Ctrl+Enter');
  await verdict(window, 'Where should');
  await window.press('Tab', 'Down', 'Down');
  await window.find('.foot .primary', 'Migrate 6 items in place');
  await window.press('Ctrl+Shift+Enter');
  await verdict(window, '6 of 8 items were migrated');
  assert.equal(commandLine(scratch, ['migrate', bundle, 'copy', '--in-place']).status, 0);
  assert.deepEqual(filesIn(path('export')), filesIn(path('copy')));
  assert.ok(read('export/all.jsonl').startsWith('\uFEFF'));

  await window.press('Ctrl+r');
  await verdict(window, 'Nothing will change');
  await window.find('.banner', 'has migrated 6 items here before');
  await window.find('.foot .primary:disabled');

  await window.click('.step-bar button', 'History');
  await undo(window, '.run button');
  await window.find('.banner', '2 originals are back');
  assert.deepEqual(filesIn(path('export')), originals);
});

test('a script or an input that changed since the review must be reviewed again', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  write('tasks/a.task', taskWith('A', [0.4]));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await window.find('.sentence', 'force 0.4 becomes 40');

  write(SCRIPT, read(SCRIPT).replace(FORCE, '77'));
  await window.find('.banner', 'The bundle has changed since the review');
  await window.find('.foot .primary:disabled');
  await window.click('.banner button', 'Review again');
  await window.find('.sentence', 'force 0.4 becomes 77');

  // The preview's results make the view check the review, which would find the edit below before the write does.
  await outlastPreview(window);
  await chooseDestination(window, path('out'));
  write('tasks/a.task', taskWith('A', [0.55]));
  await migrateNow(window);
  await window.find('.banner', 'a.task has changed since the review');
  assert.ok(!existsSync(path('out')));
  await window.click('.banner button', 'Review again');
  await window.find('.sentence', 'force 0.55 becomes 77');
  await writeTo(window, path('out'));
  assert.match(read('out/a.task'), /"force":77/);
});

test('failures stand first, what is left out is not touched, and undo spares a later edit', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  for (const name of ['a', 'b', 'c']) write(`tasks/${name}.task`, taskWith(`Cell ${name}`, [0.4]));
  write('tasks/z.task', '{"name": "cut off');
  const originals = filesIn(path('tasks'));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await verdict(window, '3 of 4 Tasks will change 1 Task cannot be migrated');
  await window.find('.list-row[data-index="0"] .entry', 'z.task');
  await window.find('.advice', 'This Task cannot be read');

  await window.click('.list .entry', 'Cell b');
  await window.press(' ');
  await verdict(window, '2 of 4 Tasks will change');
  await window.press('Ctrl+r');
  await window.find('[aria-checked=false] .entry', 'Cell b');

  await chooseDestination(window);
  await window.click('[name=allOrNothing]');
  await window.find('.foot .primary:disabled');
  await window.click('.foot button', 'Back');
  await window.click('.list-row[data-index="0"] .tick');
  await window.find('[data-standing=leftOut]', '2');
  await writeTo(window);
  await verdict(window, '2 of 4 Tasks were migrated');
  const after = filesIn(path('tasks'));
  assert.deepEqual(
    Object.keys(after).filter((name) => after[name] !== originals[name]),
    ['a.task', 'c.task'],
  );

  write('tasks/c.task', `${read('tasks/c.task')}\n`);
  await undo(window);
  await verdict(window, 'partly undone');
  await window.find('.refusals', 'c.task because it was edited after the run');
  assert.deepEqual(filesIn(path('tasks')), { ...originals, 'c.task': `${after['c.task']}\n` });
  await window.click('.refusals button', 'Save the originals');
  await window.find('.dialog input:focus');
  await window.paste(path('rescued'));
  await window.press('Enter');
  await window.find('.toast', 'Saved the originals');
  assert.deepEqual(filesIn(path('rescued')), { 'c.task': originals['c.task'] });
});

test('a file in the way is a conflict until the user says to replace it', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  for (const name of ['a', 'b']) write(`tasks/${name}.task`, taskWith(`Cell ${name}`, [0.4]));
  write('out/b.task', 'of someone else');
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await writeTo(window, path('out'));
  await verdict(window, '1 of 2 Tasks was migrated');
  await window.find('.advice .button', 'Replace what is in the way');
  assert.equal(read('out/b.task'), 'of someone else');

  await window.click('.banner button', 'Review again');
  await window.click('.foot .primary', 'Choose where to write');
  await window.click('[name=overwrite]');
  await migrateNow(window);
  await verdict(window, '2 of 2 Tasks were migrated');
  assert.match(read('out/b.task'), /"force":40/);
  await undo(window);
  await verdict(window, 'The migration is undone');
  assert.equal(read('out/b.task'), 'of someone else');
});

test('a failure says what to tell the author, and names stay text in the window and the report', async (t) => {
  const scratch = setUp(t);
  const { path, read, write } = scratch;
  const name = '<img src=x onerror=alert(1)>';
  write('tasks/a.task', taskWith(name, [0.4]));
  write('tasks/b.task', taskWith('Other', [0.5]));
  write(SCRIPT, read(SCRIPT).replace(FORCE, `parameter.force < 0.5 ? parameter.no.such : '${name}'`));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await window.find('.sentence', `becomes “${name}”`);
  await window.click('.list .entry', name);
  await window.find('.account-head h3', name);
  await window.find(
    '.advice blockquote',
    `script-error at migrations/index.mjs, line 12, for Task “${name}”`,
  );
  assert.deepEqual(await window.texts('.migrate img'), []);

  await window.click('.foot button', 'Save report');
  await window.click('.dialog [type=submit]');
  await window.find('.toast', 'Saved tasks-migration-report.html');
  const report = read(path('tasks-migration-report.html'));
  assert.ok(report.includes('&#60;img src=x onerror=alert(1)&#62;') && !report.includes('<img'));
  assert.ok(report.includes('1 of 2 Tasks will change') && report.includes('Tell the bundle’s author'));
});

test('the review marks the values that the clock will change, and the real clock is written', async (t) => {
  const scratch = setUp(t);
  const { read, write } = scratch;
  write('tasks/a.task', taskWith('A', [0.4]));
  write(SCRIPT, read(SCRIPT).replace(FORCE, 'Date.now()'));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await window.find('.banner', 'In 1 Task, values marked');
  await window.find('.sentence', /force 0\.4 becomes \d+ .*differs in a real run/);
  assert.equal((await window.texts('.sentence p .badge')).length, 1);
  const start = Date.now();
  await writeTo(window);
  const { force } = JSON.parse(read('tasks/a.task')).containers[0].elements[0].parameter;
  assert.ok(force >= start && force <= Date.now(), `${force} is not now`);
});

test('when the script changes nothing, the review gives the likely reason, in the window’s words', async (t) => {
  const scratch = setUp(t);
  scratch.write(
    SCRIPT,
    'export default { async grasp(app) { if (app.bundle.version === "0.9") app.name = "" } }',
  );
  scratch.write(`${BUNDLE}/studio.toml`, '');
  scratch.write('tasks/a.task', taskWith('A', [0.4]).replace(/"bundle":{.*?},/, ''));
  const window = await openReview(scratch, BUNDLE, 'tasks');
  await window.find('.advice', /instructions change nothing here.*unless the installed one is known/);
  await window.click('.advice .button', 'Give the starting version…');
  await window.find('.dialog input:focus');
});
