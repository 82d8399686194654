import type { ComponentProps } from 'react';
import './controls.css';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

export function Badge({ tone = 'neutral', ...rest }: ComponentProps<'span'> & { tone?: Tone }) {
  return <span className={`badge ${tone}`} {...rest} />;
}
