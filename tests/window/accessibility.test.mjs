import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setUp } from './harness/index.mjs';

for (const theme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${theme} theme`, async (t) => {
    const { open, path } = setUp(t);
    const window = await open();
    const check = async (state) => assert.deepEqual(await window.accessibilityFaults(), [], state);
    await window.command(`Theme: ${theme}`);
    await check('welcome');

    await window.drop(path('desk/mistakes'));
    await window.settled();
    await window.find('.change');
    await check('changes and problems');
    await window.click('[data-tab=sides]');
    await window.click('[data-tab=timing]');
    await window.find('.list .timing-row');
    await window.find('.list .sides');
    await check('side by side and timing');
    await window.click('[data-tab=overview]');
    await window.click('[data-tab=console]');
    await window.click('.overview-group');
    await check('overview and console');

    await window.command('Run options');
    await window.find('.options');
    await check('run options');
    await window.press('Escape', 'Ctrl+k');
    await window.find('.palette');
    await check('palette');
  });
}
