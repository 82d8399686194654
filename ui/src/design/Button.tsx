import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import './controls.css';

type ButtonProps = ComponentProps<'button'> & {
  look?: 'plain' | 'primary' | 'quiet' | 'danger';
  icon?: LucideIcon;
  large?: boolean;
};

export function Button({
  look = 'plain',
  icon: Icon,
  large,
  className = '',
  children,
  ...rest
}: ButtonProps) {
  return (
    <button type="button" className={`button ${look} ${large ? 'large' : ''} ${className}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

/** Looks like a button, for a list's row, where ARIA allows no real one. The list's `onClick` gets its `part`. */
export function RowButton({ part, icon: Icon, title }: { part: string; icon: LucideIcon; title: string }) {
  return (
    <span className="button in-row" data-part={part}>
      <Icon />
      {title}
    </span>
  );
}

/** A button that shows only an icon. Its label is its tooltip and what a screen reader says. */
export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }) {
  return <Button look="quiet" className="icon" aria-label={label} title={label} {...rest} />;
}
