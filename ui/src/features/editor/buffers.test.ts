import { expect, test, vi } from 'vitest';

const backend = vi.hoisted(() => ({ act: vi.fn(), query: vi.fn() }));
vi.mock('../../backend', () => backend);
vi.stubGlobal('document', { documentElement: { style: {} }, getElementById: () => null });

const { useWorkspace } = await import('../../state/workspace');
const { loadBuffer } = await import('./buffers');

const open = (opening) => useWorkspace.setState({ place: { tabs: [] }, project: { opening, files: [] } });
const file = (text) => ({ text, version: 0, readOnly: null });

test("a file that arrives after its bundle has closed is not taken for the next bundle's", async () => {
  open(1);
  backend.query.mockResolvedValueOnce(file('of the first'));
  const late = loadBuffer('index.mjs', 0);
  open(2);
  await late;

  backend.query.mockResolvedValueOnce(file('of the second'));
  expect((await loadBuffer('index.mjs', 0)).state.doc.toString()).toBe('of the second');
});
