import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, SCRIPT, setUp, until } from './harness/index.mjs';

test('typing changes the diff, and only Ctrl+S changes the file', async (t) => {
  const { open, read } = setUp(t);
  const before = read(SCRIPT);
  const window = await open(BUNDLE);
  await forceBecomes(window, 40);

  await window.selectInEditor(FORCE);
  await window.type('1234');
  await forceBecomes(window, 1234);
  assert.equal(read(SCRIPT), before);

  await window.press('Ctrl+s');
  await window.gone('.unsaved');
  assert.equal(read(SCRIPT), before.replace(FORCE, '1234'));
});

test('a syntax error is underlined, and the last good diff stays, marked as stale', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.replaceInEditor(FORCE, '7 +* 2');
  await window.find('.banner', 'Stale');
  await window.find('.cm-lintRange-error', '*');
  const line = () => getComputedStyle(document.querySelector('.cm-lintRange-error')).textDecorationLine;
  assert.equal(await window.run(line), 'underline');
  await window.find('[data-pane=bottom] .note', /script-error.*index\.mjs:12/);
  await forceBecomes(window, 40);

  await window.replaceInEditor('+*', '*');
  await forceBecomes(window, 14);
  await window.gone('.banner, .cm-lintRange-error');
});

test('paused, nothing runs until Ctrl+Enter', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.click('.live');
  await window.replaceInEditor(FORCE, '55');
  await window.find('.banner', 'live runs are paused');
  await forceBecomes(window, 40);
  await window.press('Ctrl+Enter');
  await forceBecomes(window, 55);
});

test('an endless loop fails its elements, and the next edit runs', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.replaceInEditor(FORCE, '(() => { for (;;) {} })()');
  await window.click('.banner button', 'Show this run');
  await window.find('.change-finding', 'timeout');
  await window.replaceInEditor('for (;;) {}', 'return 66');
  await forceBecomes(window, 66);
  await window.settled();
  await window.find('[data-pane=bottom]', 'No problems');
});

test('a slow older run never replaces a newer one', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  const slow = 'await (async () => { for (let i = 0; i < 4e6; i++); return 11 })()';
  await window.replaceInEditor(FORCE, slow);
  await window.press('Ctrl+z');
  await window.paste('22');
  await forceBecomes(window, 22);
  await window.settled();
  await window.click('[data-tab=overview]');
  await window.click('.overview-group', 'parameter.force');
  await window.find('.overview-member');
  for (const text of await window.texts('.overview-member .values ins')) assert.equal(text, '22');
});

test("completion offers the samples' own parameter names", async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.selectInEditor(FORCE);
  await window.type('parameter.wid');
  await window.find('.cm-tooltip-autocomplete [aria-selected]', 'width');
  await window.type('th');
  await forceBecomes(window, 0.012);
});

test('scripts are created, renamed and deleted', async (t) => {
  const { open, path } = setUp(t);
  const exists = (name) => existsSync(path(BUNDLE, 'migrations', name));
  const window = await open(BUNDLE);
  await window.settled();
  async function answer(text) {
    await window.find('.dialog input:focus');
    await window.paste(text);
    await window.press('Enter');
  }

  await window.press('Ctrl+n');
  await answer('../outside.mjs');
  await window.find('.dialog .banner', 'is not a name inside');
  await window.press('Ctrl+a');
  await answer('migrations/poses.mjs');
  await window.find('[data-pane=files] .row', 'poses.mjs');
  assert.ok(exists('poses.mjs'));

  await window.press('F2');
  await answer('migrations/frames.mjs');
  await window.find('[data-pane=files] .row', 'frames.mjs');
  assert.deepEqual([exists('poses.mjs'), exists('frames.mjs')], [false, true]);

  await window.command('Delete script');
  await window.click('.dialog button', 'Delete');
  await until('the file to go', () => !exists('frames.mjs'));
  await window.find('.editor-bar [aria-selected=true]', 'index.mjs');
});

test('closing with unsaved text asks first', async (t) => {
  const { open, read } = setUp(t);
  const window = await open(BUNDLE);
  await window.replaceInEditor(FORCE, '77');
  await window.press('Ctrl+q');
  await window.click('.dialog button', 'Cancel');
  await forceBecomes(window, 77);
  await window.command('Close bundle');
  await window.click('.dialog button', /^Save$/);
  await window.find('.welcome-item', 'pick_and_place');
  assert.match(read(SCRIPT), /force = 77/);
});
