// The Migrate view on a CouchDB database, which pouchdb-server stands in for.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startDatabase } from './harness/database.mjs';
import { setUp } from './harness/index.mjs';
import { filesIn, openMigrate, undo, verdict, writeTo } from './harness/migrating.mjs';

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
  const { url: address, send, admitOnly } = await startDatabase(t, items, { hasView: false });
  await admitOnly('ada', PASSWORD);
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

  await window.click('.foot .primary', 'Start another');
  await window.click('.step-bar button', 'History');
  await window.click('.run button', 'Undo');
  await fill(window, { password: PASSWORD });
  await window.find('.banner', '2 originals are back');
  assert.deepEqual(await contents(), items);
  for (const [name, text] of Object.entries(filesIn(scratch.home)))
    assert.doesNotMatch(text, /se(@|%40)me/, name);
});
