// Node in the window: the comparison after each run, and the buttons that offer it.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setUp } from './harness/index.mjs';
import { writeTo } from './harness/migrating.mjs';

function toolWith(t, expression) {
  const scratch = setUp(t);
  scratch.write(
    'tool/migration-scripts/to-v2.0.0.js',
    `exports.migrate = (item) => {
  if (item.label) return { isChanged: false, item };
  item.label = ${expression};
  return { isChanged: true, item };
};
`,
  );
  scratch.write('tool/samples/votes.json', '{ "_id": "votes", "votes": 1234 }');
  return scratch;
}

test('a warning offers the comparison, which then follows each edit', async (t) => {
  const window = await toolWith(t, "item.votes.toLocaleString('de')").open('tool');
  await window.settled();
  await window.click('[data-tab=problems]');
  await window.click('[aria-label=Problems] .row-remedies [data-part]', 'Compare with Node');
  await window.find('.node-verdict', '1 of 1 item differs in Node');
  await window.find('[aria-label=Problems]', 'label is "1234" in QuickJS, and "1.234" in Node');
  assert.deepEqual(await window.accessibilityFaults(), []);

  await window.replaceInEditor('item.votes.', '(item.votes % 100).');
  await window.find('[data-node]', 'Same in Node');
  await window.gone('[aria-label=Problems] [data-part=code]');

  await window.command('Run options');
  assert.equal(await window.run(() => document.querySelector('[name=runtime]').value), 'both');
  await window.click('.dialog button', 'Reset');
  await window.gone('[data-node]');
});

test('what QuickJS lacks offers Node, and the migration then runs there', async (t) => {
  const scratch = toolWith(t, "new Intl.NumberFormat('de').format(item.votes)");
  const window = await scratch.open('tool');
  await window.settled();
  await window.click('[data-tab=problems]');
  await window.click('[aria-label=Problems] .row-remedies [data-part]', 'Run in Node');
  await window.find('[data-node]', 'Ran in Node');
  await window.find('[data-pane=diff]', '1.234');

  await window.click('[data-tab=migrate]');
  await window.drop(scratch.path('tool/samples/votes.json'));
  await window.find('.source');
  await window.click('.foot .primary', 'Review the changes');
  await window.find('.listing');
  await writeTo(window, scratch.path('out'));
  assert.equal(JSON.parse(scratch.read('out/votes.json')).label, '1.234');
});
