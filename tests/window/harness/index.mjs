// What a window test imports.

import { makeScratch } from './scratch.mjs';
import { openWindow } from './window.mjs';

export { until } from './driver.mjs';
export * from './sample-bundle.mjs';
export { program, root } from './scratch.mjs';

/**
 * Gives a test its scratch folder, and `open(...paths)`, which starts the window on paths in it.
 * All is cleared away when the test ends.
 */
export function setUp(test) {
  const scratch = makeScratch();
  const windows = [];
  test.after(async () => {
    for (const window of windows) await window.close();
    scratch.remove();
  });
  async function openWith(environment, ...paths) {
    const args = paths.map((path) => scratch.path(path));
    windows.push(await openWindow({ home: scratch.home, args, environment }));
    return windows.at(-1);
  }
  return { ...scratch, openWith, open: (...paths) => openWith({}, ...paths) };
}
