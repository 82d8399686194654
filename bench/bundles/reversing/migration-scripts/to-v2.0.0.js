// Hard on the diff: every row of the table moves, and some change.
module.exports.migrate = (item) => {
  const [header, ...rows] = item.data;
  if (header[0] === 'Latest first') return { isChanged: false, item };
  for (let at = 0; at < rows.length; at += 10) rows[at][1] += ' *';
  item.data = [['Latest first', ...header.slice(1)], ...rows.reverse()];
  return { isChanged: true, item };
};
