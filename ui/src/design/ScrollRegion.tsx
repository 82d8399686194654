import type { ReactNode } from 'react';

/** Long text in a dialog, which scrolls by itself. */
export function ScrollRegion({ label, children }: { label: string; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard can scroll only what it can focus
    <section className="scroll-region selectable" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
