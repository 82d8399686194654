import { Circle, CircleDashed, CircleDot, CircleX, GitCompareArrows } from 'lucide-react';
import { STATUS_LABELS, type Status } from '../backend';

const ICONS = { changed: CircleDot, unchanged: Circle, failed: CircleX, conflict: GitCompareArrows };

/** Each status has a different shape, so that colour is never the only sign. */
export function StatusIcon({ status }: { status: Status | null }) {
  const Icon = status ? ICONS[status] : CircleDashed;
  const { text, tone } = status ? STATUS_LABELS[status] : { text: 'not run', tone: 'neutral' };
  const className = tone === 'neutral' ? 'faint' : `tone-${tone}`;
  return <Icon className={className} role="img" aria-hidden={false} aria-label={text} />;
}
