import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { test } from 'node:test';
import { BUNDLE, forceBecomes, setUp, until } from './harness/index.mjs';

/** No hand is quick enough to cross two messages, so this sends one as the page does. */
const call = (window, command, payload) =>
  window.run(
    (name, args) => globalThis.__TAURI_INTERNALS__.invoke(name, args).catch((error) => error),
    command,
    payload,
  );
const workspaceOf = async (window) => (await call(window, 'query', { query: { kind: 'workspace' } })).value;

test('an edit or a selection that crosses the opening of another bundle does not reach that one', async (t) => {
  const { open, path } = setUp(t);
  cpSync(path(BUNDLE), path('desk/twin'), { recursive: true });
  const window = await open(BUNDLE);
  await forceBecomes(window, 40);
  const { opening } = (await workspaceOf(window)).project;

  await window.drop(path('desk/twin'));
  await until('the twin to open', async () => {
    const { project, place } = await workspaceOf(window);
    return project.path === path('desk/twin') && place.selection && place.file;
  });
  const { place } = await workspaceOf(window);

  const edit = { kind: 'edit', opening, path: place.file, text: '// of the first', version: 0 };
  assert.match((await call(window, 'act', { action: edit }))?.message, /was not kept/);
  await call(window, 'act', { action: { kind: 'moveTo', opening, place: { ...place, hidden: ['/force'] } } });

  const after = await workspaceOf(window);
  assert.deepEqual(after.place, place);
  assert.ok(!after.project.buffers.some((buffer) => buffer.unsaved));
});
