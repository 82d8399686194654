// Does seeded things to `data`: sorts, filters, copies and moves rows and ids, and orders keys. It never looks at an
// id's value, so it does the same to small stand-ins, whose fate Node can tell.

const byName = (a, b) => (a.name < b.name ? -1 : 1);
const reordered = (object, order) => Object.fromEntries(order(Object.entries(object)));

const MOVES = [
  (data) => data.rows.reverse(),
  (data) => data.rows.sort(byName),
  (data) => data.ids.reverse(),
  (data) => data.ids.push(...data.ids.splice(0, 1)),
  (data, roll) => data.rows.splice(roll(3), 1),
  (data, roll) => data.ids.splice(roll(3), 1),
  (data, roll) => Object.assign(data, { ids: data.ids.filter(() => roll(3)) }),
  (data) => Object.assign(data, { rows: data.rows.map((row) => ({ ...row, seen: true })) }),
  (data) => Object.assign(data, { rows: data.rows.map(({ id, name }) => ({ name, id })) }),
  (data) => Object.assign(data, { rows: structuredClone(data.rows).reverse() }),
  (data) => Object.assign(data, { ids: data.rows.map((row) => row.id) }),
  (data) => Object.assign(data, { table: Object.fromEntries(data.rows.map((row) => [row.name, row.id])) }),
  (data) => Object.assign(data, { table: reordered(data.table, (entries) => entries.reverse()) }),
  (data) => Object.assign(data, { table: { first: data.ids[0] ?? null, ...data.table } }),
  (data) => Object.assign(data, { rows: data.rows.map((row) => reordered(row, (all) => all.reverse())) }),
  (data, roll) => Object.assign(data.table, { [roll(12)]: data.owner }),
  (data, roll) => Object.assign(data, { owner: data.rows[roll(3)]?.id ?? data.owner }),
  (data, roll) => Object.assign(data.rows[roll(3)] ?? {}, { id: data.owner }),
  (data) => JSON.stringify(data),
  (data) => Object.assign(data, JSON.parse(JSON.stringify(data))),
  (data, roll) => {
    const key = Object.keys(data)[roll(4)];
    const value = data[key];
    delete data[key];
    data[key] = value;
  },
];

module.exports = (data) => {
  let state = data.seed;
  const roll = (sides) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 16) % sides;
  };
  for (let count = roll(4); count >= 0; count--) MOVES[roll(MOVES.length)](data, roll);
  if (data.throughText) data.rows = JSON.parse(` ${JSON.stringify(data.rows)}`).reverse();
};
