// The stack of things that lie over the window: dialogs, menus and the palette.

import { type ComponentProps, Fragment, type ReactNode, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import './overlays.css';

const useOverlays = create<{ open: { key: number; node: ReactNode }[] }>(() => ({ open: [] }));
let opened = 0;

/** Shows what `render` returns until it calls `close`, and resolves to what `close` was given. */
export function showOverlay<T = never>(render: (close: (value?: T) => void) => ReactNode) {
  return new Promise<T | undefined>((resolve) => {
    const key = opened++;
    const close = (value?: T) => {
      // The page is inert until the overlay is gone, and what follows may want to move the focus.
      flushSync(() =>
        useOverlays.setState(({ open }) => ({ open: open.filter((overlay) => overlay.key !== key) })),
      );
      resolve(value);
    };
    useOverlays.setState(({ open }) => ({ open: [...open, { key, node: render(close) }] }));
  });
}

export const hasOverlay = () => useOverlays.getState().open.length > 0;

export function Overlays() {
  return useOverlays().open.map(({ key, node }) => <Fragment key={key}>{node}</Fragment>);
}

type ModalProps = Omit<ComponentProps<'dialog'>, 'ref'> & {
  onDismiss: () => void;
  onShown?: (dialog: HTMLDialogElement) => void;
};

/** Holds the focus, gives it back when it goes, and is dismissed by Escape or a click outside. */
export function Modal({ onDismiss, onShown, ...rest }: ModalProps) {
  const ref = useRef<HTMLDialogElement>(null);
  const shown = useRef(onShown);
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('input, textarea, [type=submit]')?.focus();
    shown.current?.(dialog);
    return () => dialog.close();
  }, []);
  return (
    <dialog
      ref={ref}
      onCancel={(event) => {
        event.preventDefault();
        onDismiss();
      }}
      onMouseDown={({ target, currentTarget, clientX: x, clientY: y }) => {
        const box = currentTarget.getBoundingClientRect();
        if (target === currentTarget && (x < box.left || x > box.right || y < box.top || y > box.bottom))
          onDismiss();
      }}
      {...rest}
    />
  );
}
