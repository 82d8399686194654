// The native parts, which WebDriver cannot reach: they get real keys and clicks from xdotool.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, setUp, taskWith, until } from './harness/index.mjs';

function desktopOf(window) {
  const env = { ...process.env, DISPLAY: window.display };
  const xdotool = (...args) => execFileSync('xdotool', args, { env, encoding: 'utf8' }).trim();
  const find = (title) => until(title, () => xdotool('search', '--onlyvisible', '--name', title));
  return { xdotool, find };
}

function isWatching(pid, folder) {
  const inode = ` ino:${statSync(folder).ino.toString(16)} `;
  const about = (name) => readFileSync(`/proc/${pid}/fdinfo/${name}`, 'utf8');
  return readdirSync(`/proc/${pid}/fdinfo`).some((name) => about(name).includes(inode));
}

test("the system's dialog names the report, and stops watching its folder when it closes", async (t) => {
  const { open, path, write } = setUp(t);
  write('customer/in/one.task', taskWith('One', [0.4]));
  const window = await open(BUNDLE);
  const { xdotool, find } = desktopOf(window);
  await window.command('Migrate view');
  await window.drop(path('customer/in'));
  await window.click('button:enabled', 'Review the changes');
  await window.click('button:enabled', 'Save report');
  await window.click('.dialog button', 'Browse');

  const dialog = await find('Save the report');
  const pid = xdotool('getwindowpid', dialog);
  await until('the dialog to show the folder', () => isWatching(pid, path('customer')));
  const named = () => window.run(() => document.querySelector('.dialog input').value);
  xdotool('windowfocus', '--sync', dialog);
  xdotool('key', 'ctrl+a');
  xdotool('type', 'ticket.html');
  await until('the chosen name', async () => {
    if ((await named()) === path('customer/ticket.html')) return true;
    xdotool('key', 'alt+s');
  });
  await until('the dialog to let go', () => !isWatching(pid, path('customer')));

  await window.click('.dialog button', /^Save$/);
  await window.find('.toasts', 'Saved ticket.html');
  assert.match(readFileSync(path('customer/ticket.html'), 'utf8'), /One/);
});

test('an item of the native menu runs its command', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  const { xdotool, find } = desktopOf(window);
  await window.settled();
  const main = await find('– Migration Studio');
  const keys = ['Escape', 'F10', 'Right', 'Right', 'Down', 'Return'];
  // Nothing tells whether the menu took a key.
  await until('the palette', async () => {
    if ((await window.texts('.palette input')).length > 0) return true;
    xdotool('windowfocus', '--sync', main, 'key', '--delay', '500', ...keys);
    await sleep(1000);
  });
});
