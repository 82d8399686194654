import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import './controls.css';

type FieldProps = ComponentProps<'input'> & {
  label: string;
  /** Shows the label above the field. Otherwise only screen readers get it. */
  labelled?: boolean;
  icon?: LucideIcon;
  large?: boolean;
};

/** One line of typed text. */
export function Field({ label, labelled, icon: Icon, large, className = '', ...rest }: FieldProps) {
  return (
    <label className={`labelled ${className}`}>
      <span className={labelled ? undefined : 'unseen'}>{label}</span>
      <div className={`field ${large ? 'large' : ''}`}>
        {Icon && <Icon />}
        <input spellCheck={false} autoComplete="off" autoCapitalize="off" {...rest} />
      </div>
    </label>
  );
}
