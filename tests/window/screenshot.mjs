// Saves the README's picture of the window. `scripts/screenshot` builds the window and calls this.

import { BUNDLE, forceBecomes } from './harness/index.mjs';
import { makeScratch } from './harness/scratch.mjs';
import { openWindow } from './harness/window.mjs';

const scratch = makeScratch();
const window = await openWindow({ home: scratch.home, args: [scratch.path(BUNDLE)], scale: 2 });
try {
  await window.command('Theme: dark');
  await window.command('Show timing');
  await window.settled();
  // The first run shares the machine with the start of the window, and an author's runs do not.
  await window.command('Run now');
  await window.settled();
  await forceBecomes(window, 40);
  await window.click('.change .cause', 'line 12');
  await window.find('.assignment', '0.4 → 40');
  await window.screenshot(process.argv[2]);
  console.log(`Saved ${process.argv[2]}`);
} finally {
  await window.close();
  scratch.remove();
}
