import { CircleAlert } from 'lucide-react';
import { type ProblemRow, query } from '../../backend';
import type { Command } from '../../state/commands';
import { select, showLine } from '../../state/place';
import { prefer } from '../../state/preferences';
import { authoring } from '../../state/view';
import { useProblemFilter } from './filter';

export function showProblem({ selection, finding }: ProblemRow, focus = false) {
  select(selection);
  showLine(finding.location, focus);
}

let upcoming = 0;

async function goToNext() {
  prefer({ bottomTab: 'problems', bottomOpen: true });
  const filter = { ...useProblemFilter.getState(), unfolded: null };
  const ask = (offset: number) =>
    query({ kind: 'problems', selection: null, filter, view: { offset, limit: 1, cursor: null } });
  let page = await ask(upcoming);
  if (upcoming >= page.total) page = await ask(0);
  upcoming = page.offset + 1;
  if (page.rows[0]) showProblem(page.rows[0], true);
}

export const nextProblem: Command = {
  title: 'Next problem',
  icon: CircleAlert,
  shortcut: 'F8',
  when: authoring,
  run: goToNext,
};
