// Shortcuts, written as `Mod+Shift+P`, where Mod is Command on a Mac and Ctrl elsewhere.

const onMac = typeof navigator !== 'undefined' && navigator.platform.startsWith('Mac');

const SIGNS: Record<string, string> = {
  ...(onMac ? { Mod: '⌘', Alt: '⌥', Shift: '⇧' } : { Mod: 'Ctrl' }),
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
};

export const keyNames = (shortcut: string) => shortcut.split('+').map((key) => SIGNS[key] ?? key);

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export function isPressed(shortcut: string, press: Press): boolean {
  const keys = shortcut.split('+');
  // Option on a Mac, and layouts that are not Latin, change the character but not the key's place.
  const latin = /^[a-z0-9]+$/i.test(press.key);
  const key = latin ? press.key : (/^(?:Key|Digit)(.)$/.exec(press.code)?.[1] ?? press.key);
  return (
    keys.at(-1)?.toLowerCase() === key.toLowerCase() &&
    keys.includes('Mod') === (onMac ? press.metaKey : press.ctrlKey) &&
    keys.includes('Alt') === press.altKey &&
    keys.includes('Shift') === press.shiftKey
  );
}
