// `node:timers/promises`.

const timers = require('node:timers');

exports.setTimeout = (delay, value) => new Promise((resolve) => timers.setTimeout(resolve, delay, value));
exports.setImmediate = (value) => new Promise((resolve) => timers.setImmediate(resolve, value));
require('studio:absent').partly('timers/promises', exports, 'scheduler setInterval');
