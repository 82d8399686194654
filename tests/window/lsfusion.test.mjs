import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { setUp, until } from './harness/index.mjs';

const BUNDLE = 'lsfusion/rental-2.1';
const SCRIPT = 'new/src/main/resources/migration.script';

test('an lsFusion script completes names, and its diff stays live while a line is half typed', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.find(
    '.change',
    'stored property › Rental.serial[Rental.Bike] → Rental.frameNumber[Rental.Bike]',
  );

  await window.selectInEditor('Rental.frameNumber');
  await window.type('Billing.ho');
  await window.find('.cm-tooltip-autocomplete', 'Billing.hourlyRate[Rental.Bike]');
  await window.press('Escape');

  await window.selectInEditor('Billing.ho');
  await window.press('Backspace');
  await window.find('[data-pane=bottom] .note', /but the line ends.*migration\.script:4/);
  await window.selectInEditor('Rental.rate');
  await window.paste('Rental.tariff');
  await window.find('.change', 'Rental.price[Rental.Bike] → Rental.tariff[Rental.Bike]');
});

test("an lsFusion script offers its blocks' versions to start from", async (t) => {
  const window = await setUp(t).open('lsfusion/rental-1.4/migration.script');
  await window.find('.change', 'Rental.serial[Rental.Bike] → Rental.frameNumber[Rental.Bike]');
  await window.click('.versions');
  await window.click('[role^=menuitem]', 'From 1.4');
  await window.find('.versions', /1\.4 ?1\.4/);
  await window.gone('.change');
});

test('a rename that is saved in a module shows as lost data, and one click adds its line', async (t) => {
  const scratch = setUp(t);
  const window = await scratch.open(BUNDLE);
  await window.find('.change', 'Rental.serial[Rental.Bike] → Rental.frameNumber[Rental.Bike]');

  const module = `${BUNDLE}/Rental.lsf`;
  scratch.write(module, scratch.read(module).replaceAll('started', 'startedAt'));
  await window.find('[data-pane=bottom] .note', /Rental\.started\[Rental\.Ride\].*Rental\.lsf:25/);

  await window.click('[data-pane=bottom] .row-remedies > *', 'Add the line');
  await window.find('.cm-line', 'STORED PROPERTY Rental.started[Rental.Ride] -> Rental.startedAt');
  await window.find('[data-pane=bottom]', 'No problems');
});

test('a checkout with no script gets one, in its resources, for a line of a renamed class', async (t) => {
  const scratch = setUp(t);
  const module = (name) =>
    `MODULE Shop;\nCLASS ${name};\nTABLE item (${name});\nprice = DATA DOUBLE (${name});\n`;
  scratch.write('old/src/main/lsfusion/Shop.lsf', module('Item'));
  scratch.write('new/src/main/lsfusion/Shop.lsf', module('StockItem'));
  scratch.write('new/studio.toml', 'format = 1\nfrom = "../old"\n');
  const window = await scratch.open('new');
  await window.find('[data-pane=bottom] .row-remedies', 'Draft a script');
  await window.click('[data-pane=bottom] .cause-count');
  await window.find('[data-pane=bottom] .note', 'Add `CLASS Shop.Item -> Shop.StockItem`');
  await window.click('[data-pane=bottom] .row-remedies > *', 'Add the line');
  await window.find('.change', 'Shop.Item → Shop.StockItem');
  await window.gone('[data-pane=bottom] .cause-count');
  await window.click('[data-pane=bottom] .row-remedies > *', 'Add the line');
  await window.find('[data-pane=bottom]', 'No problems');
  await window.command('Save');
  await until('the script to be saved', () => existsSync(scratch.path(SCRIPT)));
  assert.equal(
    scratch.read(SCRIPT),
    'V0.1 {\n    CLASS Shop.Item -> Shop.StockItem\n    STORED PROPERTY Shop.price[Shop.Item] -> Shop.price[Shop.StockItem]\n}\n',
  );
});
