import { describe, expect, test, vi } from 'vitest';

const backend = vi.hoisted(() => ({ act: vi.fn(), onEvent: vi.fn(), query: vi.fn() }));
vi.mock('../backend', () => backend);

const UNTOUCHED = { tabs: null, file: null, selection: null, hidden: [], cursors: {} };
const STORED = { tabs: ['a.js', 'b.js'], file: 'b.js', selection: null, hidden: ['/stamp'], cursors: {} };
const whole = (document) => ({ document, step: null });

const opened = (revision, opening, place) => ({
  kind: 'workspace',
  value: { revision, place, project: { opening, about: {}, files: [] } },
});
const ran = (revision, opening, fallback) => ({ kind: 'run', value: { revision, opening, fallback } });

const ordersOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) =>
        ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );
const everyOrder = (...events) =>
  ordersOf(events).map((order) => [
    order.map(({ kind, value }) => `${kind} ${value.revision}`).join(', '),
    order,
  ]);

/** Starts a page whose first questions are still unanswered, and tells it `events`. */
async function pageAfter(events) {
  vi.resetModules();
  backend.act.mockReset().mockResolvedValue(undefined);
  backend.onEvent.mockReset();
  backend.query.mockReturnValue(new Promise(() => {}));
  const { usePlace } = await import('./place');
  void (await import('./workspace')).connect();
  events.forEach(backend.onEvent.mock.calls[0][0]);
  return { place: usePlace.getState(), moves: backend.act.mock.calls.map(([action]) => action) };
}

describe.each([
  ['a bundle that is new to the studio', UNTOUCHED],
  ['a bundle with stored tabs', STORED],
])('%s selects its first document, and keeps the rest of its place', (_, stored) => {
  const events = [opened(1, 7, stored), ran(1, 7, null), opened(2, 7, stored), ran(3, 7, 'first.json')];
  test.each(everyOrder(...events))('%s', async (_, order) => {
    const { place, moves } = await pageAfter(order);
    expect(place).toEqual({ ...stored, selection: whole('first.json') });
    expect(moves).toEqual([{ kind: 'moveTo', opening: 7, place }]);
  });
});

describe("a late word of the last bundle's run leaves this bundle's selection alone", () => {
  const stored = { ...STORED, selection: { document: 'kept.json', step: 2 } };
  test.each(everyOrder(ran(2, 7, 'old.json'), opened(3, 8, stored), ran(3, 8, null)))(
    '%s',
    async (_, order) => {
      const { place, moves } = await pageAfter([opened(1, 7, UNTOUCHED), ...order]);
      expect(place).toEqual(stored);
      expect(moves.filter(({ opening }) => opening !== 7)).toEqual([]);
    },
  );
});
