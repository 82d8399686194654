// Stand-ins for the globals that only Node has.

const { absent } = require('studio:absent');

module.exports = new Proxy({}, { get: (_, name) => absent(name) });
