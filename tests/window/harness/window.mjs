// The real window, as a user works it: find, click, type, read, look.

import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { startDriver, until } from './driver.mjs';
import { missedPress, watchPress } from './press.mjs';
import { program } from './scratch.mjs';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
const KEYS = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE007',
  Shift: '\uE008',
  Ctrl: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  End: '\uE010',
  Home: '\uE011',
  Left: '\uE012',
  Up: '\uE013',
  Right: '\uE014',
  Down: '\uE015',
  Delete: '\uE017',
  F2: '\uE032',
  F4: '\uE034',
  F6: '\uE036',
  F7: '\uE037',
  F8: '\uE038',
  F9: '\uE039',
  F12: '\uE03C',
};

/** Opens the window with `args`, keeping all that it stores below the folder `home`. */
export async function openWindow({ home, args = [], environment = {}, binary, scale = 1 }) {
  const driver = await startDriver(
    {
      MSTUDIO_HOME: home,
      XDG_DATA_HOME: join(home, 'xdg'),
      XDG_CACHE_HOME: join(home, 'xdg'),
      ...environment,
    },
    scale,
  );
  const options = { binary: binary ?? process.env.MSTUDIO_WINDOW ?? program('migration-studio'), args };
  const { sessionId } = await driver.send('POST', '/session', {
    capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': options } },
  });
  const window = new Window(driver, sessionId);
  await window.find('.app');
  return window;
}

class Window {
  constructor(driver, session) {
    this.display = driver.display;
    this.send = (method, path, body) => driver.send(method, `/session/${session}${path}`, body);
    /** Kills the window with no chance to tidy up, as a crash would. */
    this.close = driver.stop;
  }

  /** Runs a function in the page, and waits for it if it is async. */
  run(inPage, ...args) {
    return this.send('POST', '/execute/sync', { script: `return (${inPage})(...arguments)`, args });
  }

  /** The text of everything that matches, with each run of white space as one space. */
  texts(selector) {
    const read = (css) =>
      [...document.querySelectorAll(css)].map((element) => element.innerText.replace(/\s+/g, ' ').trim());
    return this.run(read, selector);
  }

  /** Waits for an element that matches `selector` and holds `text`, a string or a pattern. */
  async find(selector, text = '') {
    const pattern = text.source ?? text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const search = (css, source) =>
      [...document.querySelectorAll(css)].find((element) =>
        new RegExp(source).test((element.innerText ?? '').replace(/\s+/g, ' ').trim()),
      );
    try {
      return await until(`${selector} to show "${text}"`, () => this.run(search, selector, pattern));
    } catch (error) {
      error.message += `. The window shows: ${await this.texts('body')}`;
      throw error;
    }
  }

  gone(selector) {
    return until(`${selector} to go`, async () => (await this.texts(selector)).length === 0);
  }

  /** Clicks once, and fails if the element was redrawn, covered or moved between finding and pressing it. */
  async click(selector, text) {
    const element = await this.find(selector, text);
    await this.run(watchPress, element);
    await this.send('POST', `/element/${element[ELEMENT]}/click`, {});
    // The click may have closed the window.
    const missed = await this.run(missedPress).catch(() => null);
    if (missed) throw new Error(`The click on ${selector} missed: ${missed}`);
  }

  /** Rests the pointer on the first `word` of the editor's line that holds `line`. */
  async hoverInEditor(line, word) {
    const centreOf = (element, wanted) => {
      const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (texts.nextNode() && !texts.currentNode.data.includes(wanted));
      const range = document.createRange();
      const start = texts.currentNode.data.indexOf(wanted);
      range.setStart(texts.currentNode, start);
      range.setEnd(texts.currentNode, start + wanted.length);
      const { x, y, width, height } = range.getBoundingClientRect();
      return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
    };
    const { x, y } = await this.run(centreOf, await this.find('.cm-line', line), word);
    const actions = [x - 1, x].map((at) => ({ type: 'pointerMove', x: at, y }));
    await this.send('POST', '/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
  }

  /** Presses keys such as `Ctrl+s` or `Down`, one after another. */
  async press(...chords) {
    for (const chord of chords) {
      const keys = chord.split('+').map((key) => KEYS[key] ?? key);
      const down = keys.map((value) => ({ type: 'keyDown', value }));
      await this.#keys([...down, ...keys.reverse().map((value) => ({ type: 'keyUp', value }))]);
      await this.send('DELETE', '/actions');
    }
  }

  /** Types into whatever has the focus, key by key. */
  type(text) {
    return this.#keys([...text].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))));
  }

  /** Puts text where the focus is, at once and with no brackets closed for it. */
  paste(text) {
    return this.run((inserted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', inserted);
      const event = new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true });
      if (document.activeElement.dispatchEvent(event)) document.execCommand('insertText', false, inserted);
    }, text);
  }

  #keys(actions) {
    return this.send('POST', '/actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
  }

  /** Runs a command by its title, through the palette. */
  async command(title) {
    await this.press('Ctrl+k');
    await this.find('.palette input');
    await this.paste(title);
    await this.find('.palette [aria-selected=true]', title);
    await this.press('Enter');
    await this.gone('.palette');
  }

  /** Selects the first `text` in the editor through its own search, so that typing replaces it. */
  async selectInEditor(text) {
    await this.click('.cm-content');
    await this.press('Ctrl+Home', 'Ctrl+f');
    await this.find('.search input:focus');
    await this.press('Ctrl+a');
    await this.paste(text);
    await this.press('Enter', 'Escape');
    await this.find('.cm-content:focus');
  }

  /** Puts `text` in place of the first `old` in the editor. */
  async replaceInEditor(old, text) {
    await this.selectInEditor(old);
    await this.paste(text);
  }

  /** WebDriver cannot drag from the desktop, so this hands the page the event that Tauri would. */
  drop(...paths) {
    return this.run((dropped) => {
      const event = 'tauri://drag-drop';
      const ids = Object.getOwnPropertyNames(globalThis.__internal_unstable_listeners_object_id__[event]);
      const payload = { paths: dropped, position: { x: 0, y: 0 } };
      globalThis.__internal_unstable_listeners_function_id__({ event, payload }, ids.map(Number));
    }, paths);
  }

  /** Waits for the run to end, or to reach one of `phases`, for as long as it gets further. */
  async settled(phases = ['done']) {
    const look = () => {
      const summary = document.querySelector('.run-summary');
      return [
        summary.dataset.phase,
        summary.querySelector('[role=progressbar]')?.getAttribute('aria-valuenow'),
      ];
    };
    for (let last = []; !phases.includes(last[0]); ) {
      last = await until(`the run to get past "${last}"`, async () => {
        const now = await this.run(look);
        return `${now}` !== `${last}` && now;
      });
    }
  }

  async resize(width, height) {
    await this.send('POST', '/window/rect', { width, height });
    await until('the new size', async () => (await this.run(() => innerWidth)) === width);
    // The panels adapt in a resize observer, which runs after the next frame's callbacks, and draw in the frame after.
    for (let frame = 0; frame < 3; frame++) await this.run(() => new Promise(requestAnimationFrame));
  }

  async screenshot(path) {
    await this.run(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
    writeFileSync(path, await this.send('GET', '/screenshot'), 'base64');
  }

  /**
   * What axe-core finds serious or critical, as lines to read. It reads the page over many turns and would mix two
   * states, so an audit counts only if the page stood still.
   */
  async accessibilityFaults() {
    if (!(await this.run(() => 'axe' in window))) {
      const script = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
      await this.send('POST', '/execute/sync', { script, args: [] });
      await this.send('POST', '/timeouts', { script: 120_000 });
    }
    return this.run(async () => {
      const isTransient = (animation) =>
        animation.playState === 'running' && animation.effect.getComputedTiming().endTime < Infinity;
      for (const end = Date.now() + 60_000; Date.now() < end; ) {
        let hasMoved = document.getAnimations().some(isTransient);
        const observer = new MutationObserver(() => {
          hasMoved = true;
        });
        observer.observe(document.body, {
          subtree: true,
          childList: true,
          attributes: true,
          characterData: true,
        });
        const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'] });
        observer.disconnect();
        if (hasMoved) continue;
        return violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
      }
      return ['The page never stood still.'];
    });
  }
}
