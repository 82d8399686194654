import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, setUp, taskWith, until } from './harness/index.mjs';

const subjectIs = (window, name) => window.find('.subject h2', name);

test('every pane moves the one selection', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.click('.sample', 'Grasp carton');
  await subjectIs(window, 'Grasp carton');

  await window.click('[data-tab=console]');
  await window.click('[data-pane=bottom] .note', 'Pick from bin: 2 access paths');
  await window.find('[data-pane=samples] [aria-selected=true]', 'Pick from bin');
  await window.find('.cm-activeLine', 'console.log');

  await window.click('[data-tab=timing]');
  await window.click('.list .timing-row', 'Grasp bolt');
  await subjectIs(window, 'Grasp bolt');
  await window.press('F6');
  await subjectIs(window, 'To the tray');
  await until('its one change', async () => (await window.texts('.diff-body .change')).length === 1);
  await window.press('F7');
  await subjectIs(window, 'Drop');

  await window.replaceInEditor(FORCE, "parameter.force > 0.4 ? null.force : 'fine'");
  await window.click('[data-tab=problems]');
  await window.click('[data-pane=bottom] .note', /script-error.*Grasp shaft/);
  await subjectIs(window, 'Grasp shaft');
  await window.find('.cm-activeLine', 'null.force');
});

test('side by side folds what is unchanged, and a hidden path leaves both forms', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.click('[data-tab=sides]');
  await window.find('.side.added', '"travel_speed"');
  assert.ok(!(await window.texts('.side')).join().includes('0_bin_picking'));
  await window.click('.sides-fold');
  await window.find('.sides', '0_bin_picking');
  await window.click('.sample', 'Grasp bolt');
  await window.find('.side.removed', '"force": 0.4');
  await window.find('.side.added', '"force": 40');

  await window.command('Hide a path');
  await window.find('.dialog input:focus');
  await window.paste('parameter.force');
  await window.press('Enter');
  await until('force to go', async () => !(await window.texts('.side')).join().includes('force'));
  await window.click('[data-tab=changes]');
  await window.click('.folded', '1 change hidden');
  await forceBecomes(window, 40);
});

test('the overview groups a change across documents, and marks the odd one out', async (t) => {
  const { open, write } = setUp(t);
  write('many/a.task', taskWith('A', [0.1, 0.2, 0.3]));
  write('many/b.task', taskWith('B', [0.4, 0.5, 0.12345]));
  const window = await open(BUNDLE, 'many');
  await window.click('[data-tab=overview]');
  await window.find('.overview-group', /force rescaled ×100 in 5 elements of 2 Tasks/);
  await window.click('.overview-group', /force changed otherwise in 1 element of 1 Task odd one out/);
  await window.click('.overview-member', /0\.12345 ?12\.3/);
  await window.find('[data-pane=samples] [aria-selected=true]', 'Grasp 3');
});

test('samples are pasted, filtered, run alone and removed, and their text stays text', async (t) => {
  const name = '<img src=x onerror=alert(1)>';
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.command('Paste a sample');
  await window.find('.dialog textarea:focus');
  await window.paste('{"name": ');
  await window.click('.dialog button', 'Add');
  await window.find('.dialog .banner', /not JSON: line 1, column \d+/);
  await window.click('.dialog textarea');
  await window.press('Ctrl+a');
  await window.paste(taskWith(name, [0.9]));
  await window.click('.dialog button', 'Add');
  await subjectIs(window, name);
  assert.deepEqual(await window.texts('img[onerror]'), []);

  await window.click('.sample-filter input');
  await window.type('onerror');
  await until('one document', async () => (await window.texts('.sample.document')).length === 1);
  await window.click('.sample.document', name);
  await window.press(' ');
  await window.find('.sample-chosen', 'Running 1 of 5');
  await window.find('.run-summary', /^1 changed/);
  await window.press('Delete');
  await window.click('.empty button', 'Clear the filter');
  await window.find('.run-summary', '3 changed 1 unchanged');

  await window.click('.sample-filter button');
  await window.click('.menu button', 'Unchanged');
  await until('the filter', async () => (await window.texts('.sample.document')).join() === 'Inspection');
});

test('the timing chart puts a step past the limit first, with a warning', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.replaceInEditor(FORCE, '(() => { for (;;) {} })()');
  await window.click('[data-tab=timing]');
  await window.find('[data-tab=timing] .badge', 'slow');
  await window.find('.list-row[data-index="0"] .timing-row [aria-label="over the limit"]');
});
