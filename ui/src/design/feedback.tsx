// What a pane shows beside its rows, or in place of them.

import { CircleCheck, CircleX, Info, Loader, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './Badge';
import './feedback.css';

export function ToneIcon({ tone, label }: { tone: Tone; label?: string }) {
  const Icon = { neutral: Info, accent: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleX }[
    tone
  ];
  return <Icon className={`tone-${tone}`} role={label && 'img'} aria-label={label} aria-hidden={!label} />;
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  actions?: ReactNode;
}

export function Empty({ icon: Icon, title, children, actions }: EmptyProps) {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {actions && <div className="empty-actions">{actions}</div>}
    </div>
  );
}

export const Spinner = () => <Loader className="spinner" />;

export function Loading({ title }: { title: string }) {
  return (
    <div className="empty" role="status">
      <Spinner />
      <strong>{title}</strong>
    </div>
  );
}

interface BannerProps {
  tone: Tone;
  children: ReactNode;
  actions?: ReactNode;
  /** Stands alone on a page, instead of across the top of a pane. */
  boxed?: boolean;
}

export function Banner({ tone, children, actions, boxed }: BannerProps) {
  return (
    <div className={`banner ${tone} ${boxed ? 'boxed' : ''}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <div className="banner-text selectable">
        <ToneIcon tone={tone} />
        <div className="grow">{children}</div>
      </div>
      {actions}
    </div>
  );
}

export function Progress({ label, done, total }: { label: string; done: number; total: number }) {
  return (
    <div
      className="progress"
      role="progressbar"
      aria-label={label}
      aria-valuenow={done}
      aria-valuemax={total}
    >
      <div style={{ width: `${total ? (100 * done) / total : 0}%` }} />
    </div>
  );
}
