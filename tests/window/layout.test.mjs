// What arrives by itself must not move a control, or a click that is on its way would miss.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUNDLE, FORCE, forceBecomes, SCRIPT, setUp, taskWith } from './harness/index.mjs';
import { openReview } from './harness/migrating.mjs';

/** From now on, notes in each frame every element of `selector` that stands elsewhere than in the frame before. */
function recordMoves(window, selector) {
  return window.run((css) => {
    const places = new WeakMap();
    globalThis.moves = [];
    (function measure() {
      for (const element of document.querySelectorAll(css)) {
        const { left, top } = element.getBoundingClientRect();
        const [before, now] = [places.get(element), `${Math.round(left)},${Math.round(top)}`];
        const name = element.ariaLabel ?? element.textContent.slice(0, 40);
        if (before && before !== now) globalThis.moves.push(`"${name}" from ${before} to ${now}`);
        places.set(element, now);
      }
      requestAnimationFrame(measure);
    })();
  }, selector);
}

const moves = (window) => window.run(() => new Promise(requestAnimationFrame).then(() => globalThis.moves));

const CONTROLS = ':is(.header, .pane-bar, .subject, .sample-filter) button, .list, .cm-scroller';

test('no control moves when a result, a count or a notice arrives', async (t) => {
  const { open, read, write } = setUp(t);
  const window = await open(BUNDLE);
  const script = read(SCRIPT);
  await window.resize(1024, 700);
  await window.settled();
  await window.click('.sample', 'Grasp bolt');
  await window.find('.subject h2', 'Grasp bolt');
  await recordMoves(window, CONTROLS);

  write(SCRIPT, script.replace(FORCE, 'parameter.force > 0.4 ? null.force : 7'));
  await window.find('[data-tab=problems] .badge');
  await window.find('[data-tab=tests] .badge', 'differ');
  await window.find('.run-count [aria-label=failed]');
  await window.find('.unaccepted');
  write(SCRIPT, `${script}\n)`);
  await window.find('.banner', 'Stale');
  write(SCRIPT, script);
  await forceBecomes(window, 40);
  await window.gone('.banner, [data-tab=problems] .badge');

  await window.click('.cm-line', 'import');
  await window.type(' ');
  await window.find('.editor-bar .unsaved');
  write(SCRIPT, `${script}\n`);
  await window.find('.banner', 'was changed on disk');
  assert.deepEqual(await moves(window), []);
});

test('step buttons and lists stay in place when the selection moves, and new rows stay where they appear', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.settled();
  await window.find('.subject-steps', 'all');
  await window.find('.diff-body .change');
  await recordMoves(window, '.subject button, .list, [data-pane=bottom] .list-row');
  await window.click('.subject [aria-label="Next step"]');
  await window.find('.subject-steps', '1 of');
  await window.click('[data-tab=tests]');
  await window.find('.test.same', 'Palletizing');
  assert.deepEqual(await moves(window), []);
});

test('the list of a review stays in place when the review goes out of date', async (t) => {
  const scratch = setUp(t);
  scratch.write('in/a.task', taskWith('A', [0.4]));
  const window = await openReview(scratch, BUNDLE, 'in');
  await window.find('[data-pane=entries] .list-row');
  await recordMoves(window, '.migrate button, .list');
  scratch.write(SCRIPT, scratch.read(SCRIPT).replace(FORCE, '7'));
  await window.find('.banner', 'This review is out of date');
  assert.deepEqual(await moves(window), []);
});

test('a click that misses its element fails', async (t) => {
  const window = await setUp(t).open(BUNDLE);
  await window.run(() => {
    const tab = document.querySelector('[data-tab=console]');
    tab.addEventListener('mousedown', () => tab.style.setProperty('translate', '0 100px'));
  });
  await assert.rejects(window.click('[data-tab=console]'), /The click on .* missed/);
});
