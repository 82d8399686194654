import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setUp, until } from './harness/index.mjs';

test('credentials are masked in every pane until they are asked for, and again after a restart', async (t) => {
  const secret = 'example-key-for-staging';
  const { open } = setUp(t);
  const paths = ['tile/larder-2.4.0', 'tile/larder-2.4.0/samples/staging.json'];
  const window = await open(...paths);
  const isShown = async (on = window) => (await on.texts('body')).join().includes(secret);
  await window.settled();
  await window.find('.change', /secret_key.*\*\*\*/);
  assert.ok(!(await isShown()));
  await window.click('[data-tab=sides]');
  await window.click('.sample', 'backup_key');
  await window.find('.side', '***');
  assert.ok(!(await isShown()));
  await window.click('[data-tab=changes]');
  await window.command('Go to samples/staging.json');
  await window.find('[data-pane=editor] .empty', 'holds credentials');
  assert.ok(!(await isShown()));

  await window.click('.empty button', 'Reveal');
  await window.find('.change', secret);
  await window.find('.cm-line', 'simple_credentials');
  await window.close();

  const again = await open(...paths);
  await again.find('.change', /secret_key.*\*\*\*/);
  assert.ok(!(await isShown(again)));
});

test('a bundle with no script previews its version bump', async (t) => {
  const window = await setUp(t).open('livingdocs/magazine-2.1.0');
  await window.find('.change', /version "[\d.]+" ?"2\.1\.0"/);
  await window.find('[data-pane=editor] .empty', 'no script yet');
});

test('a chain is stepped through, and one of its scripts runs alone', async (t) => {
  const window = await setUp(t).open('q/poll-3.0.0');
  await window.settled();
  await window.press('F6');
  await window.find('.subject h2', 'to-v2.0.0');
  await window.press('F6');
  await window.find('.subject h2', 'to-v3.0.0');

  await window.click('[data-pane=files] .row', 'to-v2.0.0.js');
  await window.click('[data-pane=files] [aria-selected=true] [data-part=menu]');
  await window.click('.menu button', 'Run only this script');
  await window.find('.banner', 'Only to-v2.0.0.js runs');
  await until(
    'the other script to go',
    async () => !(await window.texts('.sample')).join().includes('to-v3.0.0'),
  );
  await window.find('.sample', 'to-v2.0.0');
});
