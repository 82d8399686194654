import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, FORCE, setUp, taskWith, until } from './harness/index.mjs';

test('a change leads to its line, and the line to its values and its changes', async (t) => {
  const { open, write } = setUp(t);
  write('few/a.task', taskWith('A', [0.4, 0.2]));
  write('few/b.task', taskWith('B', [0.7]));
  const window = await open(BUNDLE, 'few');
  await window.settled();
  await window.find('.change', /retries.*default/);

  await window.click('.change .cause', 'line 12');
  await window.find('.cm-activeLine', /parameter\.force = convert.*0\.4 → 40 ×3/);
  await until('the changes of that line to be marked', async () => {
    const marked = await window.texts('.change.at-cursor .change-path');
    return marked.join() === 'parameter.force,parameter.force';
  });
  await window.click('.sample', 'Grasp 2');
  await window.find('.cm-activeLine .assignment', '0.2 → 20 ×3');

  await window.click('.cm-activeLine .assignment');
  await window.find('.banner', 'What line 12 of index.mjs changed');
  await window.find('.overview-member', /0\.7 ?70/);
  assert.equal((await window.texts('.overview-group')).length, 1);
  await window.click('.banner button', 'Show all');
  await window.find('.overview-group', 'renamed from width');
});

test('a branch that no sample reaches is marked, until one does', async (t) => {
  const { open, write } = setUp(t);
  write('few/a.task', taskWith('A', [0.4]));
  const window = await open(BUNDLE, 'few');
  await window.replaceInEditor(FORCE, 'parameter.force > 0.9 ? 9999 : 40');
  await window.find('.unreached', '9999');
  await window.find('.cm-line', /9999.*not reached/);
  await window.press('Ctrl+Home', 'F9', 'F9');
  await window.find('.cm-activeLine', '9999');

  write('few/b.task', taskWith('B', [0.95]));
  await window.find('.sample.document', 'B');
  await until('the mark to go', async () => !(await window.texts('.unreached')).join().includes('9999'));
  await window.find('.unreached', 'release');
});
