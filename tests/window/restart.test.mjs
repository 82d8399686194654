import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, SCRIPT, setUp, taskWith, until } from './harness/index.mjs';

/** Kills the window, once it has had the moment that it takes to store `text`. */
async function crash(window, { path, read }, text) {
  const session = () => `home/window/bundles/${readdirSync(path('home/window/bundles'))[0]}/session.json`;
  await until('the session to be stored', () => read(session()).includes(text));
  await window.close();
}

test('the bundle, samples, layout and unsaved text come back after a crash', async (t) => {
  const scratch = setUp(t);
  scratch.write('customer/one.task', taskWith('From a customer', [0.4]));
  const first = await scratch.open(BUNDLE, 'customer');
  await first.click('[data-tab=timing]');
  await first.replaceInEditor(FORCE, '4711');
  await until('the layout to be stored', () =>
    scratch.read('home/window/settings.json').includes('"timing"'),
  );
  await crash(first, scratch, '4711');

  const second = await scratch.open();
  await forceBecomes(second, 4711);
  await second.find('.editor-bar .unsaved');
  await second.find('[data-tab=timing][aria-selected=true]');
  assert.equal((await second.texts('.sample.document')).length, 1);
  await second.find('.sample.document', 'From a customer');
  assert.ok(scratch.read(SCRIPT).includes(FORCE));
});

test('a script that never ends does not lock the user out after a restart', async (t) => {
  const scratch = setUp(t);
  const first = await scratch.open(BUNDLE);
  await first.replaceInEditor('export default', "new Array(2 ** 32 - 1).join(''); export default");
  await crash(first, scratch, 'new Array');

  const second = await scratch.open();
  await second.replaceInEditor("new Array(2 ** 32 - 1).join('');", ' ');
  await forceBecomes(second, 40);
});
