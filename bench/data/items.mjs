// Q chart items of about 2 KB: texts, a table of strings, sources and options.

export function item(random, index, rows = 24) {
  const figure = () => (random.next() * 1000).toFixed(1);
  return {
    _id: `${index.toString(16).padStart(8, '0')}${random.hex(24)}`,
    _rev: `3-${random.hex(32)}`,
    tool: 'chart',
    title: random.words(7),
    subtitle: random.words(10),
    department: random.pick(['Economy', 'Science', 'Sport']),
    createdDate: '2019-03-04T10:15:00.000Z',
    updatedDate: '2021-11-22T08:40:00.000Z',
    active: true,
    data: [
      ['Year', ...random.list(4, () => random.words(1))],
      ...random.list(rows, (row) => [String(1990 + row), ...random.list(4, figure)]),
    ],
    sources: random.list(2, () => ({
      text: random.words(4),
      link: { url: `https://example.com/${random.hex(12)}`, isValid: true },
    })),
    notes: random.words(22),
    options: {
      chartType: random.pick(['Bar', 'Line', 'Dotplot']),
      hideAxisLabel: false,
      highlightDataSeries: random.int(4),
      barOptions: { isBarChart: false, forceBarsOnSmall: true },
      dateSeriesOptions: { interval: 'year', prognosisStart: null },
      lineChartOptions: { minValue: random.int(10), yScaleType: 'linear' },
      colorOverwrite: [],
    },
  };
}

/** An item of 5 MB, in which the bundle `converting` changes 300,000 numbers. */
export function pointCloud(random) {
  const metres = () => (1 + random.int(9999)) / 1000;
  const point = (index) => ({ name: `point ${index}`, x: metres(), y: metres(), z: metres() });
  return { _id: random.hex(32), tool: 'converting', unit: 'm', points: random.list(100_000, point) };
}
