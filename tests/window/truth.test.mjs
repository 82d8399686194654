import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, FORCE, forceBecomes, SCRIPT, setUp, until } from './harness/index.mjs';

test('while a word is half typed, the last diff that worked stays beside the error', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.selectInEditor(FORCE);
  await window.press('End', 'Enter');
  for (const key of 'cons') await window.type(key).then(() => sleep(140));
  await window.find('.banner', /Stale.*cons is not defined/);
  await window.find('.stale .change', /force 0\.4 ?40/);
  for (const key of 't limit = ;') await window.type(key).then(() => sleep(140));
  await window.find('.banner', /Stale.*SyntaxError/);
  await window.find('.stale .change', /force 0\.4 ?40/);
  await window.find('[data-tab=tests]', 'stale');
  await window.find('[data-pane=samples] .stale-badge');
  assert.deepEqual(await window.texts('.unaccepted'), []);
  await window.press('Left');
  await window.type('1');
  await window.gone('.stale');
  await window.find('[data-tab=tests] [aria-label="all as accepted"]');
});

test('an endless script shows its progress and can be stopped, and nothing else can', async (t) => {
  const window = await setUp(t).open('q/poll-3.0.0');
  await window.settled();
  await window.press('Ctrl+k');
  await window.find('.palette button', 'Run now');
  assert.ok(!(await window.texts('.palette button')).join().includes('Stop the run'));
  await window.press('Escape');
  await window.click('.cm-content');
  await window.press('Ctrl+a');
  await window.paste('while (true {}');
  await window.find('.banner', 'SyntaxError');
  await window.press('Ctrl+a');
  await window.paste('while (true) {}');
  await window.find('.run-summary', '0 of 4');
  await window.click('.banner button', 'Stop');
  await window.find('.banner', 'the run was stopped');
});

test('undo after a draft leads back to an edit that was made outside', async (t) => {
  const { open, read, write } = setUp(t);
  const window = await open(BUNDLE);
  await window.settled();
  await window.click('[data-pane=files] .row', 'gripper.mjs');
  const outside = '// Edited outside\nexport default {}\n';
  write(SCRIPT, outside);
  await window.gone('[data-pane=diff] .cause');
  await window.command('Draft a script');
  await window.find('.cm-line', 'function grasp');
  await window.find('.cm-line', 'Edited outside');
  await window.find('.cm-content:focus');
  await window.press('Ctrl+z');
  await window.gone('.unsaved');
  await window.press('Ctrl+s');
  assert.equal(read(SCRIPT), outside);
});

test('a name alone keeps a script in its folder, and one that does not run says so', async (t) => {
  const window = await setUp(t).open('livingdocs/magazine-2.0.0');
  await window.settled();
  async function rename(to) {
    await window.press('F2');
    await window.find('.dialog input:focus');
    await window.paste(to);
    await window.press('Enter');
    await window.gone('.dialog');
  }
  await rename('09-later.js');
  await window.find('[data-pane=files] .row', /09-later\.js \S*migrations$/);
  await rename('./astray.js');
  await window.find('.banner', 'astray.js does not run');
});

test('a file that is deleted or unreadable outside is called so, and a mended failure leaves no toast', async (t) => {
  const { open, read, write, path } = setUp(t);
  const window = await open(BUNDLE);
  await window.replaceInEditor(FORCE, '5');
  await forceBecomes(window, 5);
  rmSync(path(SCRIPT));
  await window.find('.banner', 'was deleted by another program');
  await window.press('Ctrl+s');
  await window.find('.toast', 'deleted by another program');
  await window.click('.banner button', 'Put it back');
  await window.gone('.toast');
  await window.gone('.unsaved');
  assert.match(read(SCRIPT), /force = 5/);

  write(SCRIPT, Buffer.from('// caf\xe9', 'latin1'));
  await window.find('.banner', /cannot be read now.*UTF-8/);
  await window.find('.cm-line', 'force = 5');
});

test('the cursor and the scroll position come back after a restart', async (t) => {
  const { open, read, write, path } = setUp(t);
  write(SCRIPT, `${read(SCRIPT)}${Array.from({ length: 200 }, (_, at) => `// note ${at}\n`).join('')}`);
  const first = await open(BUNDLE);
  await first.selectInEditor('note 150');
  const sessions = () =>
    readdirSync(path('home'), { recursive: true })
      .filter((file) => file.endsWith('session.json'))
      .map((file) => read(`home/${file}`));
  const anchor = read(SCRIPT).indexOf('note 150');
  await until('the place to be stored', () =>
    sessions().some((text) => new RegExp(`"anchor": ?${anchor},[^}]*"top": ?[1-9]`).test(text)),
  );
  await first.close();
  const window = await open(BUNDLE);
  await window.find('.cm-activeLine', 'note 150');
  await until('the line to be in view', () =>
    window.run(() => {
      const { top } = document.querySelector('.cm-activeLine').getBoundingClientRect();
      const view = document.querySelector('.cm-scroller').getBoundingClientRect();
      return top >= view.top && top < view.bottom;
    }),
  );
});

test('settings that keep a bundle from opening can be mended in the window', async (t) => {
  const { open, read, write } = setUp(t);
  write(`${BUNDLE}/studio.toml`, `${read(`${BUNDLE}/studio.toml`)}time-limit = oops\n`);
  const window = await open(BUNDLE);
  await window.click('.empty button', 'Edit studio.toml');
  await window.selectInEditor('oops');
  await window.paste('900');
  await forceBecomes(window, 40);
});

test('a saved change while Live is paused leaves Tests stale, with nothing to accept', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.click('[data-tab=tests]');
  await window.find('[data-tab=tests] [aria-label="all as accepted"]');
  await window.click('.live');
  await window.replaceInEditor(FORCE, '5');
  await window.press('Ctrl+s');
  await window.find('[data-tab=tests]', 'stale');
  await window.find('[data-pane=bottom] button:disabled', 'Accept all');
  await window.click('.live');
  await window.find('[data-tab=tests]', 'differ');
  await window.find('.test [data-part=accept]');
  await window.replaceInEditor('force = 5', 'force = )');
  await window.find('[data-tab=tests]', 'stale');
  assert.deepEqual(await window.texts('.test [data-part=accept]'), []);
});

test('a new script at the path of an unsaved draft asks first', async (t) => {
  const { open, path } = setUp(t);
  rmSync(path(BUNDLE, 'migrations'), { recursive: true });
  const window = await open(BUNDLE);
  await window.click('.empty button', 'Draft one');
  await window.find('.cm-content:focus');
  await window.paste('// typed\n');
  await window.press('Ctrl+n');
  await window.find('.dialog input:focus');
  await window.press('Ctrl+a');
  await window.paste('migrations/index.mjs');
  await window.press('Enter');
  await window.find('.dialog', 'has text that is not saved');
  await window.press('Escape');
  await window.gone('.dialog');
  await window.find('.cm-line', '// typed');
});

test('keys that come before a list has loaded move in the new list', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.find('.change');
  await window.run(() => {
    for (const key of ['F6', 'F6', 'F6', 'F7', 'F7'])
      dispatchEvent(new KeyboardEvent('keydown', { key, code: key }));
  });
  await window.find('.subject h2', 'Grasp bolt');
  await window.find('[data-pane=diff] [data-cursor=true]', /force 0\.4 ?40/);
});
