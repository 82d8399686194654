// The look and the words of each standing. Each has a shape of its own, so that colour is never the only sign.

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
import type { Standing } from '../../backend';
import type { Tone } from '../../design/Badge';
import { useMigration } from '../../state/workspace';

type Look = { icon: LucideIcon; tone: Tone; title: string };

/** In the order of the list: what needs attention comes first. */
const BEFORE: Record<Standing, Look> = {
  failed: { icon: CircleX, tone: 'danger', title: 'Cannot be migrated' },
  conflict: { icon: GitCompareArrows, tone: 'warning', title: 'In conflict, not migrated' },
  warned: { icon: TriangleAlert, tone: 'warning', title: 'With warnings' },
  withheld: { icon: CircleDashed, tone: 'neutral', title: 'Not written' },
  changed: { icon: CircleDot, tone: 'accent', title: 'Will change' },
  migratedBefore: { icon: History, tone: 'neutral', title: 'Migrated before' },
  unchanged: { icon: Circle, tone: 'neutral', title: 'No change needed' },
  leftOut: { icon: CircleMinus, tone: 'neutral', title: 'Left out' },
};

const AFTER: Record<Standing, Look> = {
  ...BEFORE,
  failed: { ...BEFORE.failed, title: 'Not migrated' },
  changed: { icon: CircleCheck, tone: 'success', title: 'Migrated' },
};

export const STANDINGS = Object.keys(BEFORE) as Standing[];

export const useLooks = () => (useMigration(({ outcome }) => outcome !== null) ? AFTER : BEFORE);

export function StandingIcon({ standing, labelled }: { standing: Standing; labelled?: boolean }) {
  const { icon: Icon, tone, title } = useLooks()[standing];
  const label = labelled ? { role: 'img', 'aria-hidden': false, 'aria-label': title } : {};
  return <Icon className={tone === 'neutral' ? 'faint' : `tone-${tone}`} {...label} />;
}
