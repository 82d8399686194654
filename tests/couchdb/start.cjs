// Runs pouchdb-server in memory on a free loopback port, prints the port, and ends when its input closes.
const { mkdtempSync, rmSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const folder = mkdtempSync(join(tmpdir(), 'mstudio-couchdb-'));
process.chdir(folder);
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.stdin.on('end', () => process.exit()).resume();

const probe = createServer().listen(0, '127.0.0.1', () => {
  const port = String(probe.address().port);
  probe.close(() => {
    process.argv.splice(2, Infinity, '-m', '-n', '-o', '127.0.0.1', '-p', port);
    require('pouchdb-server/bin/pouchdb-server');
    console.log(port);
  });
});
