import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, FORCE, program, setUp, taskWith, until } from './harness/index.mjs';

const mstudio = (...args) => spawnSync(program('mstudio'), args).status;
const marks = (window) =>
  window.run(() =>
    [...document.querySelectorAll('.release-matrix tbody tr')].map((row) =>
      [row.cells[0].textContent, ...[...row.querySelectorAll('td')].map((cell) => cell.title)].join(', '),
    ),
  );

test('the gate follows the typing, and one click keeps the document that shows a loss', async (t) => {
  const { open, path } = setUp(t);
  const window = await open(BUNDLE);
  await window.click('[data-tab=release]');
  await window.find('.release-verdict', 'Safe to ship: 2 old versions');
  await window.find('.release-difference', 'handled grasp.width becomes grasp.gap');

  await window.selectInEditor('isOld(group)');
  await window.type("(group.bundle.version === '1.0.1')");
  await window.find('.release-verdict', 'in 1 of 2 old versions');
  assert.deepEqual(await marks(window), [
    '1.0, failed, failed, failed, passed',
    '1.0.1, passed, passed, Nothing to try, passed',
  ]);
  await window.find('.release-problem', /A value is lost from 1\.0 .*pick_cycle\.speed is lost/);
  assert.deepEqual(await window.accessibilityFaults(), []);
  await window.click('.release-problem button', 'Keep as a sample');
  await window.find('[data-pane=samples] .badge', '5');
  await window.find('.change-finding', 'value-lost');
  assert.ok(readdirSync(path(BUNDLE, 'samples')).some((name) => name.startsWith('pick-cycle-speed')));

  await window.click('.release-matrix button', '1.0.1');
  await until(
    'only that version',
    async () => !(await window.texts('.release-problem')).join().includes('is lost'),
  );
});

test('a removal is declared from the pane, and the command line then passes too', async (t) => {
  const { open, path, read, write } = setUp(t);
  const [tool, schema] = ['q/poll-3.0.0', 'q/poll-3.0.0/resources/schema.json'];
  write(schema, read(schema).replace('"question"', '"asked"'));
  assert.equal(mstudio('release', path(tool)), 1);
  const window = await open(tool);
  await window.command('Check the release');
  await window.click('.release-problem button', 'It is meant');
  await window.find('.dialog input:focus');
  await window.type('Nobody read it.');
  await window.press('Enter');
  await window.find('.release-difference', 'handled question is gone Nobody read it.');
  assert.equal(mstudio('release', path(tool)), 0);
});

test("the version menu lists the repository's releases, and Accept offers to save the one chosen", async (t) => {
  const { open, path, read } = setUp(t);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: path('poll'),
    });
  for (const version of ['1.4.0', '2.0.0', '3.0.0']) {
    cpSync(path(`q/poll-${version}`), path('poll'), { recursive: true });
    if (version === '3.0.0') break;
    for (const line of ['init -q', 'add -A', 'commit -qm Release', `tag v${version}`])
      git(...line.split(' '));
  }
  for (const name of ['studio.toml', 'accepted']) rmSync(path('poll', name), { recursive: true });
  const window = await open('poll');
  await window.settled();
  await window.click('.versions');
  await window.find('.menu button', 'From the release v1.4.0');
  await window.click('.menu button', 'From the release v2.0.0');
  await window.find('.versions', /2\.0\.0.*3\.0\.0/);
  await window.click('[data-tab=release]');
  await window.find('.release-matrix', /v1\.4\.0.*v2\.0\.0/);

  await window.click('[data-tab=tests]');
  await window.click('[data-pane=bottom] button:enabled', 'Accept all');
  await window.click('.dialog button', 'Cancel');
  assert.ok(!existsSync(path('poll/accepted')) && !existsSync(path('poll/studio.toml')));
  await window.click('[data-pane=bottom] button:enabled', 'Accept all');
  await window.click('.dialog button', 'Save and accept');
  await window.find('[data-tab=tests] [aria-label="all as accepted"]');
  assert.match(read('poll/studio.toml'), /from = "git:v2\.0\.0"/);
  assert.equal(mstudio('test', path('poll')), 0);

  await window.command('Run options');
  await window.click('.dialog [name=timeLimit]');
  await window.type('900');
  await window.click('.dialog [name=save]');
  await window.click('.dialog button', 'Apply');
  await until('the limit to be saved', () => read('poll/studio.toml').includes('time-limit = 900'));
});

test('with no samples, one is made from the schema, and another for a branch that it does not reach', async (t) => {
  const { open, path } = setUp(t);
  for (const name of ['samples', 'accepted']) rmSync(path(BUNDLE, name), { recursive: true });
  const window = await open(BUNDLE);
  await window.replaceInEditor(FORCE, 'parameter.force?.access ? parameter.force : parameter.force * 100');
  await window.click('[data-tab=explore]');
  await window.find('.case', /grasp\.force has no value from the schema.*unset-became-value/);
  await window.click('[data-pane=samples] button', 'New sample');
  await window.find('.dialog select');
  await window.run(() => {
    document.querySelector('.dialog select').value = 'grasp';
  });
  await window.click('.dialog button', 'Make');
  await window.find('.change', 'width → gap');

  await window.selectInEditor('async function drop');
  await window.find('.cm-line', /async function drop.*not reached/);
  await window.press('Shift+F9');
  await window.find('.dialog', 'It is reached where drop is there');
  await window.click('.dialog button', 'Keep as a sample');
  await window.find('.change', /link "drop" ?"release"/);
  assert.deepEqual(readdirSync(path(BUNDLE, 'samples')), ['drop-is-there.task', 'grasp-1-0.task']);
});

test('a dropped Task is kept as a test, as one element and whole', async (t) => {
  const { open, path, read, write } = setUp(t);
  write('ticket.task', taskWith('Ticket', [0.4, 0.7]));
  const window = await open(BUNDLE);
  await window.settled();
  await window.drop(path('ticket.task'));
  const keep = async (row, item) => {
    await window.run(
      (element) => {
        element.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, clientX: 80, clientY: 200 }));
      },
      await window.find('.sample', row),
    );
    await window.click('.menu button', item);
  };
  await keep('Grasp 2', 'Keep only this element');
  await until('its result', () => existsSync(path(BUNDLE, 'accepted/ticket-grasp-2.task.json')));
  const { elements } = JSON.parse(read(`${BUNDLE}/samples/ticket-grasp-2.task`)).containers[0];
  assert.deepEqual(
    elements.map(({ parameter }) => parameter.force),
    [0.7],
  );

  await window.find('[data-pane=samples] .badge', '6');
  await window.settled();
  await keep('Grasp 1', 'Keep as a test');
  await until('its result', () => existsSync(path(BUNDLE, 'accepted/ticket.task.json')));
  assert.equal(read(`${BUNDLE}/samples/ticket.task`), read('ticket.task'));
  await window.find('[data-pane=samples] .badge', '6');
  assert.equal(mstudio('test', path(BUNDLE)), 0);
});

test('a draft for a Q tool also joins the route, and both arrive unsaved', async (t) => {
  const { open, read, write } = setUp(t);
  const [tool, route] = ['q/poll-2.0.0', 'q/poll-2.0.0/routes/migration.js'];
  write(`${tool}/resources/schema.json`, read('q/poll-3.0.0/resources/schema.json'));
  write(`${tool}/package.json`, read('q/poll-3.0.0/package.json'));
  write(`${tool}/studio.toml`, 'from = "../poll-1.4.0"');
  const [before, window] = [read(route), await open(tool)];
  await window.settled();
  await window.command('Draft a script');
  await window.find('.toast', 'to-v3.0.0.js and migration.js');
  await window.click('.editor-bar [role=tab]', 'migration.js');
  await window.find('.cm-line', 'require("../migration-scripts/to-v3.0.0.js")');
  assert.equal(read(route), before);
});
