// The terminal, the HTML report and the window lay out one model, so they agree on words and signs.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, setUp } from './harness/index.mjs';
import { commandLine } from './harness/migrating.mjs';

test('the same changes read alike in the terminal, the HTML report and the window', async (t) => {
  const scratch = setUp(t);
  const terminal = commandLine(scratch, ['preview', BUNDLE]).stdout;
  const html = commandLine(scratch, ['preview', BUNDLE, '--format', 'html']).stdout;
  const window = await scratch.open(BUNDLE);
  await window.settled();
  await window.click('.sample', 'Grasp bolt');
  await window.find('.subject h2', 'Grasp bolt');

  const changes = [
    {
      sign: '~',
      inTerminal: /(\S) parameter\.force +0\.4 → 40 +index\.mjs:12/,
      inHtml: />(.)<\/span><p>.*>force<\/b> .*>0\.4<.* becomes .*>40</,
      inWindow: /parameter\.force 0\.4 ?40 line 12/,
    },
    {
      sign: '→',
      inTerminal: /(\S) parameter\.width +renamed gap/,
      inHtml: />(.)<\/span><p>.*>width<\/b> is renamed to .*>gap</,
      inWindow: /parameter\.width → gap/,
    },
    {
      sign: '+',
      inTerminal: /(\S) parameter\.retries +3 +default/,
      inHtml: />(.)<\/span><p>.*>retries<\/b> is added, with the default .*>3</,
      inWindow: /parameter\.retries 3 default/,
    },
  ];
  const drawnSign = (row) =>
    getComputedStyle(row.querySelector('.sign'), '::before').content.replaceAll('"', '');
  for (const { sign, inTerminal, inHtml, inWindow } of changes) {
    assert.equal(terminal.match(inTerminal)?.[1], sign);
    assert.equal(html.match(inHtml)?.[1], sign);
    assert.equal(await window.run(drawnSign, await window.find('.change', inWindow)), sign);
  }
});

test('a rule has one word, and a long text is trimmed around its change, in the terminal and the window', async (t) => {
  const scratch = setUp(t);
  const filler = 'word '.repeat(100);
  scratch.write('item.json', JSON.stringify({ text: `first ${filler}old ${filler}last` }));
  const edit = "item.text = item.text.replace('old', 'new')";
  scratch.write(
    'long/migration-scripts/to-v2.0.0.js',
    `module.exports.migrate = (item) => { ${edit}; return { isChanged: true, item } }`,
  );
  const terminal = commandLine(scratch, ['preview', 'long', 'item.json']).stdout;
  assert.match(terminal, /"…[word ]+\[-old-\]\{\+new\+\}[word ]+…"/);
  await (await scratch.open('long', 'item.json')).find('.change .values', /^…[word ]+oldnew[word ]+…$/);

  assert.match(commandLine(scratch, ['preview', 'desk/mistakes']).stdout, /force +0\.3 +no longer declared/);
  const window = await scratch.open('desk/mistakes');
  await window.click('[data-tab=overview]');
  await window.find('.overview-group', /force removed .* no longer declared/);
});
