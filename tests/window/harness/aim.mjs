// WebDriver presses where an element was a moment before. These run in the page, and notice when it has moved.

/** Until `hasMissed` is called, a press that does not hit `element` does nothing. */
export function aimAt(element) {
  const aim = { hasMissed: false, ending: new AbortController() };
  globalThis.aim?.ending.abort();
  globalThis.aim = aim;
  function watch(event) {
    // A press may redraw the element, and the click of a label goes on to its field.
    const mustHit = event.type.endsWith('down') || (event.type.endsWith('up') && element.isConnected);
    if (mustHit && !element.contains(event.target)) aim.hasMissed = true;
    if (!aim.hasMissed || event.type.endsWith('up')) return;
    event.stopImmediatePropagation();
    if (event.type !== 'pointerdown') event.preventDefault();
  }
  for (const type of ['pointerdown', 'mousedown', 'mouseup', 'click']) {
    addEventListener(type, watch, { capture: true, signal: aim.ending.signal });
  }
}

export function hasMissed() {
  globalThis.aim.ending.abort();
  return globalThis.aim.hasMissed;
}
