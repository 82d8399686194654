// `performance`, on the same clock as `Date`.

const timeOrigin = Date.now();

exports.performance = { timeOrigin, now: host.holdsChance ? () => Date.now() - timeOrigin : host.now };
require('studio:absent').partly('performance', exports.performance, 'mark measure');
