// Menus that drop from a button or open at the pointer.

import { Check, type LucideIcon } from 'lucide-react';
import { Fragment, type KeyboardEvent, type SyntheticEvent } from 'react';
import { Keys } from './Keys';
import { Modal, showOverlay } from './overlay';
import { showFailure } from './toasts';

export interface MenuItem {
  title: string;
  icon?: LucideIcon;
  shortcut?: string;
  checked?: boolean;
  disabled?: boolean;
  run: () => unknown;
}

function moveFocus(event: KeyboardEvent<HTMLElement>) {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled')];
  items.at((items.indexOf(event.target as HTMLElement) + step) % items.length)?.focus();
}

function placeOf(opener: SyntheticEvent | Element) {
  const event = opener instanceof Element ? undefined : opener.nativeEvent;
  if (event instanceof MouseEvent && event.type === 'contextmenu')
    return { x: event.clientX, y: event.clientY };
  const box = (opener instanceof Element ? opener : opener.currentTarget).getBoundingClientRect();
  return { x: box.left, y: box.bottom + 4 };
}

/** Each group is set apart from the next by a line. */
export async function showMenu(opener: SyntheticEvent | Element, ...groups: MenuItem[][]) {
  if (!(opener instanceof Element)) opener.preventDefault();
  const { x, y } = placeOf(opener);
  const keepInside = (menu: HTMLElement) => {
    menu.style.left = `${Math.max(4, Math.min(x, innerWidth - menu.offsetWidth - 4))}px`;
    menu.style.top = `${Math.max(4, Math.min(y, innerHeight - menu.offsetHeight - 4))}px`;
  };
  const chosen = await showOverlay<MenuItem>((close) => (
    <Modal className="menu" aria-label="Menu" onDismiss={close} onShown={keepInside}>
      <div role="menu" onKeyDown={moveFocus}>
        {groups
          .filter((group) => group.length > 0)
          .map((group, index) => (
            <Fragment key={group[0]?.title}>
              {index > 0 && <hr />}
              {group.map((item) => {
                const Icon = item.checked ? Check : item.icon;
                const role =
                  item.checked === undefined
                    ? { role: 'menuitem' }
                    : { role: 'menuitemcheckbox', 'aria-checked': item.checked };
                return (
                  <button
                    key={item.title}
                    type="button"
                    {...role}
                    disabled={item.disabled}
                    onMouseMove={(event) => event.currentTarget.focus()}
                    onClick={() => close(item)}
                  >
                    <span className="menu-icon">{Icon && <Icon />}</span>
                    <span className="clip grow">{item.title}</span>
                    {item.shortcut && <Keys shortcut={item.shortcut} />}
                  </button>
                );
              })}
            </Fragment>
          ))}
      </div>
    </Modal>
  ));
  try {
    await chosen?.run();
  } catch (error) {
    showFailure(error);
  }
}
