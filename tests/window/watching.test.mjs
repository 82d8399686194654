import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, SCRIPT, setUp, taskWith } from './harness/index.mjs';

test('a change made in another editor reloads and reruns', async (t) => {
  const { open, read, write, path } = setUp(t);
  const original = read(SCRIPT);
  const window = await open(BUNDLE);
  await window.settled();

  write(SCRIPT, original.replace(FORCE, '81'));
  await forceBecomes(window, 81);
  await window.find('.cm-line', 'force = 81');

  write(`${SCRIPT}.new`, original.replace(FORCE, '82'));
  renameSync(path(`${SCRIPT}.new`), path(SCRIPT));
  await forceBecomes(window, 82);

  write(SCRIPT, original);
  write(
    'desk/workcell/migrations/parameters.mjs',
    read('desk/workcell/migrations/parameters.mjs').replace('change(value)', '83'),
  );
  await forceBecomes(window, 83);

  write(`${BUNDLE}/samples/a-new.task`, taskWith('Just arrived', [0.5]));
  await window.find('.sample', 'Just arrived');
});

test('with unsaved text, the user chooses which to keep', async (t) => {
  const { open, read, write } = setUp(t);
  const original = read(SCRIPT);
  const window = await open(BUNDLE);
  await window.settled();
  await window.replaceInEditor(FORCE, '1');
  await forceBecomes(window, 1);

  write(SCRIPT, original.replace(FORCE, '2'));
  await window.find('.banner', 'was changed on disk');
  await window.press('Ctrl+s');
  await window.find('.toast', 'changed by another program');
  assert.match(read(SCRIPT), /force = 2/);
  await window.click('.banner button', "Take the disk's");
  await forceBecomes(window, 2);

  await window.replaceInEditor('force = 2', 'force = 3');
  await forceBecomes(window, 3);
  write(SCRIPT, original.replace(FORCE, '4'));
  await window.click('.banner button', 'Keep mine');
  await window.press('Ctrl+s');
  await window.gone('.unsaved');
  assert.match(read(SCRIPT), /force = 3/);
});
