import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { startDatabase } from './harness/database.mjs';
import { setUp } from './harness/index.mjs';

const BUNDLE = 'q/poll-3.0.0';

test("a database supplies an author's samples, and its password is stored nowhere", async (t) => {
  const { open, path, read } = setUp(t);
  const { _rev, ...item } = JSON.parse(read(`${BUNDLE}/samples/home-office.json`));
  const items = Array.from({ length: 210 }, (_, at) => ({
    ...item,
    _id: `item${1000 + at}`,
    title: `Stored ${at}`,
  }));
  const { url } = await startDatabase(t, items, { login: ['reader', 'open-sesame'] });
  const window = await open(BUNDLE);
  await window.settled();

  await window.command('Add samples from a database');
  for (const [name, text] of Object.entries({ address: url, user: 'reader', password: 'wrong' })) {
    await window.click(`.dialog [name=${name}]`);
    await window.paste(text);
  }
  await window.press('Enter');
  await window.find('.dialog .banner', 'password');
  await window.press('Ctrl+a');
  await window.paste('open-sesame');
  await window.press('Enter');
  await window.find('.subject h2', 'Stored 0');
  await window.find('[data-pane=samples] .badge', '204');
  await window.find('.change');

  await window.settled();
  const stored = readdirSync(path('home/window'), { recursive: true }).map((name) =>
    path('home/window', name),
  );
  const text = stored
    .filter((file) => statSync(file).isFile())
    .map(read)
    .join();
  assert.ok(text.includes('Stored 199') && !text.includes('open-sesame'));
});
