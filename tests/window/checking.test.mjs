import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, program, SCRIPT, setUp, until } from './harness/index.mjs';

const mstudioTest = (bundle) => spawnSync(program('mstudio'), ['test', bundle]).status;

test('what differs from the accepted result is shown, and one click accepts it for mstudio test', async (t) => {
  const { open, path } = setUp(t);
  rmSync(path(BUNDLE, 'accepted'), { recursive: true, force: true });
  const window = await open(BUNDLE);
  await window.click('[data-tab=tests]');
  await window.find('.test.new', 'Bin picking');
  await window.click('[data-pane=bottom] button', 'Accept all');
  await window.find('[data-tab=tests] [aria-label="all as accepted"]');
  assert.equal(mstudioTest(path(BUNDLE)), 0);

  await window.replaceInEditor("name = 'Release'", "name = 'Let go'");
  await window.press('Ctrl+s');
  await window.find('.test-detail', /name "Release" ?"Let go" Drop/);
  await window.gone('.unsaved');
  assert.equal(mstudioTest(path(BUNDLE)), 1);
  await window.click('.unaccepted button', 'Accept');
  await window.find('.test.same', 'Bin picking');
  await window.gone('.unaccepted');
  const differing = async () => (await window.texts('.test.differs')).length;
  for (let left = await differing(); left > 0; left--) {
    await window.run(() => document.querySelector('.test.differs [data-part=accept]').click());
    await until('one more sample to be accepted', async () => (await differing()) === left - 1);
  }
  assert.equal(mstudioTest(path(BUNDLE)), 0);
});

test('exploring finds the access path that a bare multiplication breaks, and keeps it', async (t) => {
  const { open, path, write, read } = setUp(t);
  const samples = () => readdirSync(path(BUNDLE, 'samples'));
  for (const name of samples()) if (name !== 'bin-picking.task') rmSync(path(BUNDLE, 'samples', name));
  write(SCRIPT, read(SCRIPT).replace(FORCE, 'parameter.force * 100'));
  const window = await open(BUNDLE);
  await window.settled();
  assert.ok(!(await window.texts('.note')).join().includes('not-json'));

  await window.click('[data-tab=explore]');
  await window.find('.case', /force.*not-json.*index\.mjs:12/);
  await window.click('.case [data-part=keep]');
  await window.find('[data-pane=samples] .badge', '2');
  await window.find('.change-finding', 'not-json');
  assert.equal(samples().length, 2);
  await window.find('[data-tab=explore] .badge', '1');
  await window.find('.case', /force has no value.*from the schema.*becomes 0/);
  await window.replaceInEditor('parameter.force * 100', FORCE);
  await window.find('[data-pane=bottom] .empty', 'No variant breaks the script');
});

test('a finding is explained, and silenced on its line or in the bundle', async (t) => {
  const { open, read } = setUp(t);
  const window = await open(BUNDLE);
  const silence = async (where) => {
    await window.settled();
    await window.click('[data-pane=bottom] [data-part=code]', 'ignored-write');
    await window.find('.explanation', 'something that the host discards');
    await window.click('.explanation button', where);
    await window.find('[data-pane=bottom] .empty', 'No problems');
  };
  await window.replaceInEditor("app.link = 'release'", "app.link = 'release'; app.id = 'other'");
  await window.find('[data-pane=bottom] .note', /ignored-write.*index\.mjs:23/);
  await silence('Silence on this line');
  await window.find('.cm-line', 'mstudio-ignore ignored-write');

  await window.replaceInEditor('mstudio-ignore', 'once');
  await window.find('[data-pane=bottom] .note', 'ignored-write');
  await silence('Silence in the bundle');
  await window.press('Ctrl+s');
  await until('the file', () => /silence = \["ignored-write"\]/.test(read(`${BUNDLE}/studio.toml`)));
});

test('the draft arrives unsaved, and runs as it stands', async (t) => {
  const { open, path } = setUp(t);
  rmSync(path(BUNDLE, 'migrations'), { recursive: true });
  const window = await open(BUNDLE);
  await window.click('.empty button', 'Draft one');
  await window.find('.editor-bar .unsaved');
  await window.find('.change', 'width → gap');
  await window.find('[data-pane=bottom] .note', 'open-question');
  assert.ok(!readdirSync(path(BUNDLE)).includes('migrations'));
});
