import type { ComponentProps, ReactNode } from 'react';
import './panes.css';

type PaneProps = ComponentProps<'section'> & {
  /** Names the pane for commands that move the focus, and for tests. */
  name: string;
  label: string;
  bar?: ReactNode;
  side?: boolean;
};

export function Pane({ name, label, bar, side, children, ...rest }: PaneProps) {
  return (
    <section className={`pane ${side ? 'side' : ''}`} data-pane={name} aria-label={label} {...rest}>
      {bar && <div className="pane-bar">{bar}</div>}
      {children}
    </section>
  );
}

/** Puts the focus on what a pane mainly shows, once it is drawn. */
export function focusPane(name: string) {
  requestAnimationFrame(() => {
    const find = (selector: string) =>
      document.querySelector<HTMLElement>(`[data-pane="${name}"] ${selector}`);
    (find(':is(.list, .cm-content)') ?? find('[aria-selected=true]') ?? find('button'))?.focus();
  });
}
