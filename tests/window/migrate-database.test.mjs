// The Migrate view on a CouchDB database.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startDatabase } from './harness/database.mjs';
import { setUp, until } from './harness/index.mjs';
import {
  chooseDestination,
  commandLine,
  filesIn,
  leaveOut,
  migrateNow,
  openMigrate,
  slowWhenWriting,
  undo,
  verdict,
  writeTo,
} from './harness/migrating.mjs';

const BUNDLE = 'q/poll-3.0.0';
const PASSWORD = 'se@me/42';

async function fill(window, fields) {
  for (const [name, text] of Object.entries(fields)) {
    await window.click(`.dialog [name=${name}]`);
    await window.paste(text);
  }
  await window.click('.dialog [type=submit]');
}

test('a database is migrated in place, loses no edit, is undone, and its password is kept nowhere', async (t) => {
  const scratch = setUp(t);
  const samples = Object.values(filesIn(scratch.path(BUNDLE, 'samples'))).map((text) => JSON.parse(text));
  const items = samples.map(({ _rev, ...item }) => item);
  const { url: address, send } = await startDatabase(t, items, { hasView: false, login: ['ada', PASSWORD] });
  const contents = () =>
    Promise.all(items.map(({ _id }) => send('GET', `/items/${_id}`).then(({ _rev, ...content }) => content)));

  const window = await openMigrate(scratch, BUNDLE);
  await window.click('button', 'Add a database');
  await fill(window, { address });
  await window.find('.dialog .banner', 'needs a user name and a password');
  await fill(window, { user: 'ada', password: PASSWORD });
  await window.click('.dialog [name=addView]');
  await window.click('.dialog [type=submit]');
  await window.find('.source', '4 items');
  assert.doesNotMatch((await window.texts('body'))[0], /se(@|%40)me/);
  await window.click('.foot .primary');
  await verdict(window, '3 of 4 items will change');

  const edited = items.find((item) => item.title.includes('car-free'));
  edited.title = 'Edited during the review';
  const { _rev } = await send('GET', `/items/${edited._id}`);
  await send('PUT', `/items/${edited._id}`, { ...edited, _rev });
  await writeTo(window);
  await verdict(window, '2 of 4 items were migrated');
  await window.find('[data-standing=conflict]', '1');
  assert.deepEqual((await contents())[items.indexOf(edited)], edited);

  await window.click('.banner button', 'Review again');
  await verdict(window, '1 of 4 items will change');
  await writeTo(window);
  const migrated = (await contents())[items.indexOf(edited)];
  assert.equal(migrated.title, edited.title);
  assert.notDeepEqual(migrated, edited);
  await undo(window);
  await verdict(window, 'The migration is undone');
  assert.deepEqual(await contents(), items);

  const withPassword = address.replace('//', `//ada:${encodeURIComponent(PASSWORD)}@`);
  const ran = commandLine(scratch, ['migrate', BUNDLE, withPassword, '--in-place'], scratch.home);
  assert.equal(ran.status, 0, ran.stdout + ran.stderr);
  await window.click('.foot .primary', 'Start another');
  await window.click('.step-bar button', 'History');
  await window.click('.run button', 'Undo');
  await fill(window, { password: PASSWORD });
  await window.find('.banner', '3 originals are back');
  assert.deepEqual(await contents(), items);
  for (const [name, text] of Object.entries(filesIn(scratch.home)))
    assert.doesNotMatch(text, /se(@|%40)me/, name);
});

test('a migration of a database resumes after a crash, applies nothing twice, and still leaves out', async (t) => {
  const scratch = setUp(t);
  const { read, write } = scratch;
  const script = (delay) =>
    `exports.migrate = (item) => { if (item.slow) { ${delay} } item.runs++; return { isChanged: true, item } }`;
  const { tool } = JSON.parse(read(`${BUNDLE}/samples/home-office.json`));
  write('counter/package.json', read(`${BUNDLE}/package.json`));
  write('counter/studio.toml', 'format = 1\ntime-limit = 600000\n');
  write('counter/migration-scripts/to-v3.0.0.js', script(slowWhenWriting(500_000)));
  const items = Array.from({ length: 1500 }, (_, at) => ({
    _id: `item${1000 + at}`,
    tool,
    title: 'Poll',
    runs: 0,
  }));
  items.push({ _id: 'slow', tool, title: 'Poll', runs: 0, slow: true });
  items.push({ _id: 'spared', tool, title: 'Spared', runs: 0 });
  const { url: address, send } = await startDatabase(t, items, { login: ['ada', PASSWORD] });
  const stored = async () =>
    (await send('GET', '/items/_all_docs?include_docs=true')).rows.map(({ doc }) => doc);

  const first = await openMigrate(scratch, 'counter');
  await first.click('button', 'Add a database');
  await fill(first, { address, user: 'ada', password: PASSWORD });
  await first.click('.foot .primary:enabled');
  await verdict(first, '1,502 of 1,502 items will change');
  await leaveOut(first, 'Spared', 1);
  await verdict(first, '1,501 of 1,502 items will change');
  await chooseDestination(first);
  await migrateNow(first);
  await until('a first write', async () => (await send('GET', '/items/item1000')).runs === 1);
  await first.close();

  write('counter/migration-scripts/to-v3.0.0.js', script(''));
  const second = await openMigrate(scratch, 'counter');
  await second.click('.banner button', 'Resume');
  await fill(second, { password: PASSWORD });
  await second.click('.banner button', 'Migrate only the rest');
  await second.find('.banner', 'The bundle has changed since it migrated');
  await writeTo(second);
  const notOnce = (await stored()).filter(({ tool, runs }) => tool && runs !== 1);
  assert.deepEqual(
    notOnce.map(({ _id, runs }) => [_id, runs]),
    [['spared', 0]],
  );
});

test('a database that goes down before its review is not said to have no problems', async (t) => {
  const scratch = setUp(t);
  const { url: address, stop } = await startDatabase(t, [{ _id: 'a', tool: 'poll' }]);
  const window = await openMigrate(scratch, BUNDLE);
  await window.click('button', 'Add a database');
  await fill(window, { address });
  await window.find('.source', '1 item');
  await stop();
  await window.click('.foot .primary');
  await window.find('.banner, .advice', /cannot be reached|could not be/);
  assert.doesNotMatch((await window.texts('.app')).join(), /No changes and no problems|Nothing will change/);
});
