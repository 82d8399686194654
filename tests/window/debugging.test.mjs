import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, setUp, until } from './harness/index.mjs';

const SCRIPT = `const { widthOf } = require('../helpers/columns');
exports.migrate = function migrate(item) {
  console.log('at', item._id);
  for (const column of item.columns) {
    column.width = widthOf(column, item.options);
  }
  return { isChanged: true, item };
};
`;
const HELPER = `// Sizes of columns.
exports.widthOf = function widthOf(column, options) {
  return column.size.cells * options.grid.step;
};
`;

/** A Q tool whose second sample fails in an imported file. */
async function openTool(t) {
  const scratch = setUp(t);
  const item = (id, columns) =>
    JSON.stringify({ _id: id, title: id, options: { grid: { step: 10 } }, columns });
  scratch.write('tool/migration-scripts/to-v2.0.0.js', SCRIPT);
  scratch.write('tool/helpers/columns.js', HELPER);
  scratch.write(
    'tool/samples/a.json',
    item(
      'Sound',
      [3, 5, 8].map((cells) => ({ size: { cells } })),
    ),
  );
  scratch.write('tool/samples/b.json', item('Broken', [{ size: { cells: 1 } }, { label: 'no size' }]));
  const window = await scratch.open('tool');
  await window.settled();
  return { ...scratch, window };
}

test("an error's stack leads into an imported file and back, beside its variables", async (t) => {
  const { window } = await openTool(t);
  await window.click('.sample.document', 'Broken');
  await window.find('.change-finding', 'column.size is undefined');
  await window.find('.locals .value', /^column .*no size/);
  assert.deepEqual(await window.texts('.stack li'), ['widthOf columns.js:3', 'migrate to-v2.0.0.js:5']);

  await window.click('.stack button', 'widthOf');
  await window.find('.cm-activeLine', 'return column.size.cells');
  await window.find('[data-pane=files] [aria-selected=true]', 'columns.js');
  await window.click('.stack button', 'migrate');
  await window.find('.cm-activeLine', 'column.width = widthOf');

  await window.click('.locals button', /^options/);
  await window.find('.locals .value-members .value', 'grid {step: 10}');
  assert.deepEqual(await window.accessibilityFaults(), []);
});

test('a hovered name shows its value as a tree, pass by pass', async (t) => {
  const { window } = await openTool(t);
  await window.hoverInEditor('column.width', 'options');
  await window.find('.value-card .value', 'item.options');
  await window.click('.value-card button', /^grid/);
  await window.find('.value-card .value', /^step 10$/);

  await window.hoverInEditor('for (const column', 'column');
  await window.find('.value-card', /cells: 3.*Pass 1 of 3/);
  await window.click('.value-card [aria-label="Next pass"]');
  await window.find('.value-card', /cells: 5.*Pass 2 of 3/);
});

test('//? pins a value to its line, which follows the pass and the selection and wraps nothing', async (t) => {
  const { window } = await openTool(t);
  const heights = () =>
    window.run(() => [...document.querySelectorAll('.cm-line')].map((line) => line.offsetHeight));
  await window.selectInEditor('item.options);');
  await window.press('End');
  await window.type(' //?');
  await window.find('.pin', /1\/3.*30/);
  await window.click('.pin-turn', '›');
  await window.find('.pin', /2\/3.*50/);
  await window.command('Next pass of the loop');
  await window.find('.pin', /3\/3.*80/);
  await window.click('.sample.document', 'Broken');
  await window.find('.pin', /1\/2.*10/);

  await window.selectInEditor('exports.migrate');
  await window.press('End', 'Enter');
  await window.paste('item.notes = { first: "a long text ".repeat(30) } //?');
  await window.find('.pin', 'a long text');
  assert.equal(new Set(await heights()).size, 1);
});

test('search, go to definition and the own editor lead to a line', async (t) => {
  const { window, write, read, path } = await openTool(t);
  await window.selectInEditor('widthOf(column');
  await window.press('Left', 'F12');
  await window.find('.cm-activeLine', 'exports.widthOf = function');

  await window.press('Ctrl+Shift+f');
  await window.find('.file-search input:focus');
  await window.type('column.');
  await until(
    'both matches',
    async () => (await window.texts('.file-search .link')).join() === 'to-v2.0.0.js:5,columns.js:3',
  );
  await window.press('Enter');
  await window.find('.cm-activeLine', 'column.width');

  write('my editor', '#!/bin/sh\nprintf "%s|" "$@" > "$0.log"\n');
  chmodSync(path('my editor'), 0o755);
  await window.command('Set the command for your editor');
  await window.find('.dialog input:focus');
  await window.paste(`"${path('my editor')}" +{line} {file}`);
  await window.press('Enter');
  await window.gone('.dialog');
  await window.command('Open in your editor');
  await until('the editor to start', () => existsSync(path('my editor.log')) && read('my editor.log') !== '');
  assert.equal(read('my editor.log'), `+5|${path('tool/migration-scripts/to-v2.0.0.js')}|`);
});

test('the console follows the selection', async (t) => {
  const { window } = await openTool(t);
  await window.click('[data-tab=console]');
  await window.find('.note', 'at Broken');
  await window.click('[aria-label="Follow the selection"]');
  await until(
    'one line',
    async () => (await window.texts('[data-pane=bottom] .message')).join() === 'at Sound',
  );
  await window.click('.sample.document', 'Broken');
  await until(
    'the other',
    async () => (await window.texts('[data-pane=bottom] .message')).join() === 'at Broken',
  );
});

test("completion begins with the fields of the function's own element", async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.selectInEditor("rename(group.parameter, 'speed', 'travel_speed')");
  await window.type('group.parameter.');
  await window.find('.cm-tooltip-autocomplete li', 'travel_speed');
  const offered = await window.texts('.cm-completionLabel');
  assert.ok(offered.indexOf('travel_speed') < offered.indexOf('approach'), `${offered}`);
});
