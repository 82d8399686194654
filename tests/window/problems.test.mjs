import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LAST_NUMBER, writeTile } from '../../bench/data/tile.mjs';
import { BUNDLE, setUp, taskWith, until } from './harness/index.mjs';

const ROWS = '[data-pane=bottom] .list-row';
const total = (window) =>
  window.run(() => Number(document.querySelector('[data-pane=bottom] .list')?.dataset.total));

test('a hundred warnings are two rows that unfold and filter, below the diff', async (t) => {
  const { open, path } = setUp(t);
  writeTile(path('large'));
  const window = await open('large');
  await window.settled();
  await window.find(ROWS, 'Undeclared');
  const [first, second] = await window.texts(ROWS);
  assert.match(first, /^Required and unset.* 24$/);
  assert.match(second, /^Undeclared.* 80$/);
  assert.equal((await window.texts('[data-pane=diff] .list-row[data-index="1"] .change')).length, 1);

  await window.click(`${ROWS} .cause-count`, '24');
  await window.find(`${ROWS} .member`, 'required_0');
  assert.equal(await total(window), 2 + 24);
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.press('Left');
  await until('it to fold', async () => (await total(window)) === 2);

  await window.click('.problem-filter input');
  await window.type('required_17');
  await until('one row', async () => (await total(window)) === 1);
  await window.find(ROWS, 'required_17');
  await window.press('Escape');

  await window.click('.editor-bar [role=tab]', '_step.js');
  await window.replaceInEditor(LAST_NUMBER, 'NaN');
  await window.find(ROWS, 'not-json');
  await window.click('[aria-label="Filter by code or script"]');
  await window.click('.menu button', 'not-json (1)');
  await until('that code alone', async () => (await total(window)) === 1);
  await window.click('.problem-facets button', 'not-json');
  await window.click('[aria-label="Filter by code or script"]');
  await window.click('.menu button', '202401010041_step.js');
  await window.find('.problem-facets', '202401010041_step.js');
  await until('that script alone', async () => !(await window.texts(ROWS)).join().includes('Undeclared'));
});

test("a finding is on its change's row, and a routine guard is marked quietly", async (t) => {
  const { open, write } = setUp(t);
  write('few/a.task', taskWith('A', [0.4]));
  const window = await open(BUNDLE, 'few');
  await window.replaceInEditor('convert(parameter.force, toNewtons)', 'parameter.force * undefined');
  await window.find('[data-pane=diff] .list-row', /parameter\.force.*null.*not-json/);
  await window.find('.cm-line:has(.unreached-note.guard)', 'if (!isOld(app)) return');
  const colours = await window.run(() =>
    ['.unreached-note.guard', '.unreached-note:not(.guard)'].map(
      (css) => getComputedStyle(document.querySelector(css)).color,
    ),
  );
  assert.notEqual(colours[0], colours[1]);
});

test('two of one name are told apart, and a long name gets the room of its time', async (t) => {
  const { open, write } = setUp(t);
  write('few/north.task', taskWith('Line', [0.4]));
  write('few/south.task', taskWith('Line', [0.5]));
  write('few/z.task', taskWith('Palletizing of the second shift', [0.5]));
  const window = await open(BUNDLE, 'few');
  await window.settled();
  await window.find('.sample.document', /^Line south/);
  await window.find('.sample.document', /^Line north/);
  const name = await window.find('.sample-name', 'Palletizing');
  assert.ok(await window.run((element) => element.scrollWidth <= element.clientWidth, name));
});
