module.exports.migrate = (item) => {
  if (item.unit === 'mm') return { isChanged: false, item };
  for (const point of item.points) {
    point.x *= 1000;
    point.y *= 1000;
    point.z *= 1000;
  }
  item.unit = 'mm';
  return { isChanged: true, item };
};
