// `node:tty`, for the packages that ask whether to colour their output.

module.exports = require('studio:absent').partly(
  'tty',
  { isatty: () => false },
  'ReadStream WriteStream',
  'scripts have no terminal',
);
