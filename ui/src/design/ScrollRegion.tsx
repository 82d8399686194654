import type { ReactNode } from 'react';

interface ScrollRegionProps {
  label: string;
  /** Without one, it looks like long text in a dialog. */
  className?: string;
  children: ReactNode;
}

/** A part that scrolls by itself. */
export function ScrollRegion({ label, className = 'scroll-region selectable', children }: ScrollRegionProps) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard can scroll only what it can focus
    <section className={className} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
