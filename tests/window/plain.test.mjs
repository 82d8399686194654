import { test } from 'node:test';
import { setUp } from './harness/index.mjs';

test('a folder that no dialect recognises opens as plain, and gets its first migration', async (t) => {
  const { open, write } = setUp(t);
  write('app/samples/note.yaml', 'version: 1\ntext: Milk\n');
  const window = await open('app');
  await window.click('button', 'Open as Plain');
  await window.click('.empty button', 'New script');
  await window.press('Enter');
  await window.selectInEditor('// Change the document in place, or return a new one.');
  await window.type('doc.done = 1;');
  await window.find('.change', /done.*1/);
});

test('the release of the plain sample fails while a zero would be lost', async (t) => {
  const window = await setUp(t).open('plain/recipes-3');
  await window.click('[data-tab=release]');
  await window.find('[data-pane=bottom]', 'Safe to ship');
  await window.replaceInEditor('cookMinutes !== undefined', 'cookMinutes');
  await window.find('[data-pane=bottom]', /Not safe to ship.*cookMinutes/);
});
