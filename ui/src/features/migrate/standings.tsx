// The icon of each standing. Each has a different shape, so that colour is never the only sign.

import {
  Circle,
  CircleCheck,
  CircleDashed,
  CircleDot,
  CircleMinus,
  CircleX,
  GitCompareArrows,
  History,
  type LucideIcon,
  TriangleAlert,
} from 'lucide-react';
import { OUTCOME_LABELS, REVIEW_LABELS, type Standing } from '../../backend';
import { useMigration } from '../../state/workspace';

const ICONS: Record<Standing, LucideIcon> = {
  failed: CircleX,
  conflict: GitCompareArrows,
  warned: TriangleAlert,
  withheld: CircleDashed,
  changed: CircleDot,
  migratedBefore: History,
  unchanged: Circle,
  leftOut: CircleMinus,
};

/** In the order of the list: what needs attention comes first. */
export const STANDINGS = Object.keys(REVIEW_LABELS) as Standing[];

export const useStandingLabels = () =>
  useMigration(({ outcome }) => outcome !== null) ? OUTCOME_LABELS : REVIEW_LABELS;

export function StandingIcon({ standing, labelled }: { standing: Standing; labelled?: boolean }) {
  const { tone, text } = useStandingLabels()[standing];
  const Icon = tone === 'success' ? CircleCheck : ICONS[standing];
  const label = labelled ? { role: 'img', 'aria-hidden': false, 'aria-label': text } : {};
  return <Icon className={tone === 'neutral' ? 'faint' : `tone-${tone}`} {...label} />;
}
