// Starts a private X display and WebKit's WebDriver, and speaks the protocol to it.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const WAIT_TIMEOUT_MS = Number(process.env.MSTUDIO_TEST_PATIENCE_MS ?? 90_000);

/** Asks again until `probe` gives something true, and returns that. */
export async function until(what, probe) {
  const deadline = Date.now() + WAIT_TIMEOUT_MS;
  for (;;) {
    let cause;
    try {
      const found = await probe();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`, { cause });
    await sleep(80);
  }
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a program in a process group of its own, which `end` ends whole. */
function start(program, args, options) {
  const child = spawn(program, args, { ...options, detached: true });
  const exited = once(child, 'exit');
  const signal = (name) =>
    child.exitCode === null && child.signalCode === null && process.kill(-child.pid, name);
  const atExit = () => signal('SIGKILL');
  process.once('exit', atExit);
  const end = (name) => {
    process.off('exit', atExit);
    signal(name);
    return exited;
  };
  return { child, end };
}

// Without this an interrupted test would skip the exit handlers, and leave its processes running.
for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => process.exit(130));

export async function startDriver(environment, scale) {
  const size = `${1920 * scale}x${1200 * scale}x24`;
  const screen = start('Xvfb', ['-displayfd', '1', '-screen', '0', size, '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const display = `:${String(await once(screen.child.stdout, 'data')).trim()}`;
  const port = await freePort();
  const driver = start('WebKitWebDriver', [`--port=${port}`], {
    stdio: process.env.MSTUDIO_TEST_LOG ? 'inherit' : 'ignore',
    env: {
      ...process.env,
      // Or else each window starts a bus of its own, which outlives it.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      DISPLAY: display,
      GDK_BACKEND: 'x11',
      GDK_SCALE: String(scale),
      NO_AT_BRIDGE: '1',
      TAURI_WEBVIEW_AUTOMATION: 'true',
      ...environment,
    },
  });

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(WAIT_TIMEOUT_MS),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error}: ${value.message}`);
    return value;
  }
  await until('WebKitWebDriver to start', () => send('GET', '/status'));

  async function stop() {
    await driver.end('SIGKILL');
    await screen.end('SIGTERM');
  }
  return { send, stop, display };
}
