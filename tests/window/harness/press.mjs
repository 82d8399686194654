// WebDriver presses where an element was a moment before, and reports success even if it has moved since.
// These functions run in the page, and tell whether the press hit the element.

export function watchPress(element) {
  const press = { missed: null, listening: new AbortController() };
  globalThis.press = press;
  function check({ type, target }) {
    // Pressing may redraw the element, and then the release cannot hit it.
    const mustHit = type !== 'mouseup' || element.isConnected;
    if (mustHit && !element.contains(target))
      press.missed ??= `${type} hit ${target.outerHTML.slice(0, 200)}`;
  }
  for (const type of ['pointerdown', 'mousedown', 'mouseup']) {
    addEventListener(type, check, { capture: true, signal: press.listening.signal });
  }
}

/** What the press hit in place of the element, or null. */
export function missedPress() {
  globalThis.press.listening.abort();
  return globalThis.press.missed;
}
