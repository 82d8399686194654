import { Circle, CircleDashed, CircleDot, CircleX, GitCompareArrows } from 'lucide-react';
import type { Status } from '../backend';

const LOOKS = {
  changed: { Icon: CircleDot, className: 'tone-accent' },
  unchanged: { Icon: Circle, className: 'faint' },
  failed: { Icon: CircleX, className: 'tone-danger' },
  conflict: { Icon: GitCompareArrows, className: 'tone-warning' },
  'not run': { Icon: CircleDashed, className: 'faint' },
};

/** Each status has a shape of its own, so that colour is never the only sign. */
export function StatusIcon({ status }: { status: Status | null }) {
  const { Icon, className } = LOOKS[status ?? 'not run'];
  return <Icon className={className} role="img" aria-hidden={false} aria-label={status ?? 'not run'} />;
}
