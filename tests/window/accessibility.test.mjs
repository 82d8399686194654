import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setUp } from './harness/index.mjs';
import { chooseDestination, migrateNow, openMigrate, verdict } from './harness/migrating.mjs';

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
    await window.find('[data-pane=diff] [aria-level="2"]');
    await check('overview and console');

    await window.click('[data-tab=tests]');
    await window.find('.test');
    await window.click('.assignment');
    await window.find('.banner', 'What line');
    await check("tests, and a line's changes");
    await window.click('[data-tab=explore]');
    await window.click('.case [data-part=code]');
    await window.find('.explanation');
    await check('explanation');
    await window.press('Escape');
    await check('explore');

    await window.command('Run options');
    await window.find('.options');
    await check('run options');
    await window.press('Escape', 'Ctrl+k');
    await window.find('.palette');
    await check('palette');
  });

  test(`axe finds nothing serious in the Migrate view in the ${theme} theme`, async (t) => {
    const scratch = setUp(t);
    const window = await openMigrate(scratch, 'desk/mistakes');
    const check = async (state) => assert.deepEqual(await window.accessibilityFaults(), [], state);
    await window.command(`Theme: ${theme}`);
    await check('nothing chosen');
    await window.drop(scratch.path('desk/mistakes/samples'));
    await window.find('.source');
    await check('chosen');
    await window.click('.foot .primary');
    await window.find('.advice');
    await check('overview');
    await window.click('.list .entry', 'Pause');
    await window.press(' ');
    await window.click('.list .entry', 'Assembly line');
    await window.find('.account-head h3', 'Assembly line');
    await check('one document, and one left out');
    await chooseDestination(window, scratch.path('out'));
    await check('destination');
    await migrateNow(window);
    await verdict(window, 'was migrated');
    await check('outcome');
    await window.click('.step-bar button', 'History');
    await window.find('.run');
    await check('history');
  });
}
