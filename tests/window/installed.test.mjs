// What an installed copy must carry with it. `scripts/test-install` runs this on the release builds too.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, setUp } from './harness/index.mjs';
import { commandLine, filesIn } from './harness/migrating.mjs';

test('the command line previews and migrates a sample of its own', (t) => {
  const scratch = setUp(t);
  const run = (...args) => {
    const { status, stdout, stderr } = commandLine(scratch, args);
    assert.equal(status, 0, stderr);
    return stdout;
  };
  run('new', 'desk', 'own', '--sample');
  assert.match(run('preview', 'own/pick_and_place'), /force +0\.4 → 40/);
  run('migrate', 'own/pick_and_place', 'own/pick_and_place/samples', '--out', 'migrated');
  assert.match(Object.values(filesIn(scratch.path('migrated'))).join(), /"force": ?40\b/);
});

test("the content security policy lets the editor's styles and the fonts in, and inline scripts not", async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.find('.cm-line span', /\w/);
  const seen = await window.run(async () => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.hasRun = true' }));
    await document.fonts.ready;
    const colours = [...document.querySelectorAll('.cm-line span')].map(
      (span) => getComputedStyle(span).color,
    );
    return {
      hasRun: 'hasRun' in window,
      layout: getComputedStyle(document.querySelector('.cm-scroller')).display,
      isColoured: new Set(colours).size > 2,
      fonts: new Set(
        [...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family),
      ).size,
    };
  });
  assert.deepEqual(seen, { hasRun: false, layout: 'flex', isColoured: true, fonts: 2 });
});
