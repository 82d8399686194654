// Runs a throwaway database server on a free loopback port, and ends when its input closes.
// It is Apache CouchDB where `apache.cjs` finds one, and pouchdb-server otherwise.
//
//   start.cjs [USER PASSWORD]   prints the port once the server answers. Without a login, everybody is an admin.
//   start.cjs --which           prints the name of the server.
const { mkdtempSync, rmSync } = require('node:fs');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const apache = require('./apache.cjs');

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function answers(url) {
  try {
    return (await fetch(url)).ok;
  } catch {
    return false;
  }
}

async function start(program, user, password) {
  const folder = mkdtempSync(join(tmpdir(), 'mstudio-couchdb-'));
  process.chdir(folder);
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  let stop = () => process.exit();
  if (program) {
    stop = apache.start(program, { folder, port, user, password });
  } else {
    process.argv.splice(2, Infinity, '-m', '-n', '-o', '127.0.0.1', '-p', String(port));
    require('pouchdb-server/bin/pouchdb-server');
  }
  process.stdin.on('end', stop).resume();
  while (!(await answers(origin + (program ? '/_up' : '/')))) await sleep(50);
  if (user && !program) {
    const headers = { 'content-type': 'application/json' };
    await fetch(`${origin}/_config/admins/${user}`, {
      method: 'PUT',
      headers,
      body: JSON.stringify(password),
    });
  }
  console.log(String(port));
}

const [first, second] = process.argv.slice(2);
if (first === '--which') console.log(apache.find() ? 'Apache CouchDB' : 'pouchdb-server');
else start(apache.find(), first, second);
