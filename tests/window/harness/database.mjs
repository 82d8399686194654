// A throwaway database server on the loopback address, which ends with its test.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { root } from './scratch.mjs';

const VIEW = {
  _id: '_design/items',
  views: { byTool: { map: 'function (doc) { if (doc.tool) emit(doc.tool, 1); }', reduce: '_count' } },
};

/**
 * Gives the address of a database that holds `documents`, with `send`, which asks its server, and `stop`.
 * With `login`, a user and a password, it admits nobody else.
 */
export async function startDatabase(test, documents, { hasView = true, login = [] } = {}) {
  const server = spawn(process.execPath, [join(root, 'tests/couchdb/start.cjs'), ...login], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  test.after(() => server.stdin.end());
  const origin = `http://127.0.0.1:${Number.parseInt(await once(server.stdout, 'data'), 10)}`;
  const headers = { 'content-type': 'application/json' };
  if (login.length > 0) headers.authorization = `Basic ${btoa(login.join(':'))}`;
  async function send(method, path, body) {
    const response = await fetch(origin + path, { method, headers, body: body && JSON.stringify(body) });
    assert.ok(response.ok, `${method} ${path}: ${response.status}`);
    return response.json();
  }
  await send('PUT', '/items');
  await send('POST', '/items/_bulk_docs', { docs: hasView ? [VIEW, ...documents] : documents });
  if (login.length > 0) await send('PUT', '/items/_security', { members: { names: [login[0]] } });
  const stop = () => Promise.all([once(server, 'exit'), server.stdin.end()]);
  return { url: `${origin}/items`, send, stop };
}
