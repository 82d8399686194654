import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUNDLE, forceBecomes, root, setUp } from './harness/index.mjs';

const dialects = readdirSync(join(root, 'sample-bundles'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

async function createIn(window, folder) {
  await window.click('.dialog .field-with-button input');
  await window.press('Ctrl+a');
  await window.paste(folder);
  await window.press('Enter');
}

async function backToStart(window) {
  await window.command('Close bundle');
  await window.find('.welcome');
}

test("each dialect's built-in sample opens as a copy and shows its diff", async (t) => {
  const { open, path } = setUp(t);
  const window = await open();
  for (const dialect of dialects) {
    await window.click(`.welcome-item[data-dialect=${dialect}]`);
    await createIn(window, path('mine'));
    await window.settled();
    await window.find('.change:not(.quiet) .values', /\S/);
    await window.find('.cm-line span', /\w/);
    assert.deepEqual(await window.texts('[data-tab=problems] .badge'), [], dialect);
    await window.click('[data-tab=sides]');
    await window.find('.side.added');
    await window.click('[data-tab=changes]');
    await backToStart(window);
  }
  assert.deepEqual(
    readdirSync(path('mine')),
    dialects.map((dialect) => `${dialect}-sample`),
  );
});

test('a new bundle of each dialect previews at once', async (t) => {
  const { open, path } = setUp(t);
  const window = await open();
  for (const dialect of dialects) {
    await window.click('.welcome-actions button', 'New bundle');
    await window.click(`.hosts input[value=${dialect}]`);
    await createIn(window, path('new', dialect));
    await window.settled();
    await window.find('.change');
    await backToStart(window);
  }
});

test('a typed path opens, and a wrong one says why not', async (t) => {
  const { open, path, write } = setUp(t);
  write('notes/readme.txt', 'Nothing to migrate here.');
  const window = await open('missing');
  await window.find('.welcome .banner', 'There is nothing at');

  await window.click('.welcome input');
  await window.paste(path('notes'));
  await window.press('Enter');
  await window.find('.empty', 'notes cannot be opened');

  await window.press('Ctrl+l');
  await window.find('.dialog input:focus');
  await window.paste(`"${path(BUNDLE)}"`);
  await window.press('Enter');
  await forceBecomes(window, 40);
});

test('dropped documents become samples, and a dropped bundle opens', async (t) => {
  const { open, path } = setUp(t);
  const window = await open();
  await window.drop(path(BUNDLE));
  await window.settled();
  await window.drop(path('desk/mistakes/samples'));
  await window.find('[data-pane=samples] .badge', '6');
  await window.drop(path('q/poll-3.0.0'));
  await window.find('.bundle-name', 'poll');
});

const realData = process.env.STUDIO_REAL_DATA;

test('real Tasks show their diff', { skip: !realData && 'STUDIO_REAL_DATA is not set' }, async (t) => {
  const { open, write } = setUp(t);
  write('gripper/manifest.json', '{ "name": "gripper", "version": "1.1" }');
  write(
    'gripper/migrations/index.mjs',
    'export default { async gripper_move_skill({ parameter }) { parameter.speed *= 1000 } }',
  );
  const window = await open('gripper', join(realData, 'desk'));
  await window.find('.change', /speed 0\.01 ?10 line 1/);
  await window.settled();
  await window.find('.run-summary', '1 changed 1 unchanged');
  await window.click('.sample.document', 'plug-in');
  await window.find('.subject-note', 'of another bundle');
});
