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

async function openBesideTwin(t) {
  const { open, path, read } = setUp(t);
  cpSync(path(BUNDLE), path('desk/twin'), { recursive: true });
  const window = await open(BUNDLE);
  await forceBecomes(window, 40);
  return { window, path, read };
}

test('a change or a selection that crosses the opening of another bundle does not reach that one', async (t) => {
  const { window, path, read } = await openBesideTwin(t);
  const { opening } = (await workspaceOf(window)).project;

  await window.drop(path('desk/twin'));
  await until('the twin to open', async () => {
    const { project, place } = await workspaceOf(window);
    return project.path === path('desk/twin') && place.selection && place.file;
  });
  const { project, place } = await workspaceOf(window);

  const { file } = place;
  const saved = read(`desk/twin/${file}`);
  const send = (action, sentOpening) =>
    call(window, 'act', { action: { kind: 'inBundle', opening: sentOpening, action } });
  assert.equal(await send({ kind: 'propose', path: file, text: '// of the twin' }, project.opening), null);
  for (const action of [
    { kind: 'edit', path: file, text: '// of the first', version: 1 },
    { kind: 'save', path: file },
    { kind: 'revert', path: file },
    { kind: 'renameScript', path: file, to: 'other.mjs' },
    { kind: 'deleteScript', path: file },
  ]) {
    assert.match((await send(action, opening))?.message ?? '', /its bundle had closed/, action.kind);
  }
  await call(window, 'act', { action: { kind: 'moveTo', opening, place: { ...place, hidden: ['/force'] } } });

  assert.deepEqual((await workspaceOf(window)).place, place);
  assert.equal(read(`desk/twin/${file}`), saved);
  const shown = await call(window, 'query', { query: { kind: 'file', path: file } });
  assert.equal(shown.value.text, '// of the twin');
});

test('a question about one bundle is not answered in the next', async (t) => {
  const { window, path, read } = await openBesideTwin(t);
  const { file } = (await workspaceOf(window)).place;
  await window.press('F2');
  await window.find('.dialog [name=text]:focus');
  await window.type('other.mjs');

  await call(window, 'act', { action: { kind: 'open', path: path('desk/twin'), inputs: [] } });
  await window.find('.bundle-name[title$=twin]');
  await window.click('.dialog [type=submit]', 'Rename');
  await window.find('.dialog .banner', 'its bundle had closed');
  assert.equal(read(`desk/twin/${file}`), read(`${BUNDLE}/${file}`));
});
