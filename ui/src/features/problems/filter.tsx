// Narrows Problems by text, code and script.

import { ListFilter, Search, X } from 'lucide-react';
import type { MouseEvent } from 'react';
import { create } from 'zustand';
import { type ProblemFilter, query } from '../../backend';
import { Button, IconButton } from '../../design/Button';
import { Field } from '../../design/Field';
import { fileName, formatCount } from '../../design/format';
import { showMenu } from '../../design/menu';
import { focusPane } from '../../design/Pane';
import { attempt } from '../../state/commands';
import { useRun, useWorkspace } from '../../state/workspace';
import { TimingTotals } from '../timing/Timing';
import './problems.css';

type Filter = Omit<ProblemFilter, 'unfolded'>;
type Facet = 'code' | 'script';

const NO_FILTER: Filter = { text: '', code: null, script: null };

export const useProblemFilter = create<Filter>(() => NO_FILTER);

export const clearProblemFilter = () => useProblemFilter.setState(NO_FILTER);

export const isFiltering = ({ text, code, script }: Filter) => Boolean(text || code || script);

useWorkspace.subscribe(({ project }, previous) => {
  if (project?.opening !== previous.project?.opening) clearProblemFilter();
});

async function showFacets({ currentTarget }: MouseEvent) {
  const { codes, scripts } = await query({ kind: 'problemFacets' });
  const items = (facet: Facet, counts: Record<string, number | undefined>) =>
    Object.entries(counts).map(([value, count = 0]) => {
      const checked = useProblemFilter.getState()[facet] === value;
      const run = () => useProblemFilter.setState({ [facet]: checked ? null : value });
      return { title: `${value} (${formatCount(count)})`, checked, run };
    });
  await showMenu(currentTarget, items('code', codes), items('script', scripts));
}

/** Beside the pane's tabs. One problem alone needs no filter, which leaves the room to the times. */
export function ProblemTools() {
  const filter = useProblemFilter();
  const hasSeveral = useRun((run) => run.errors + run.warnings > 1);
  if (!hasSeveral && !isFiltering(filter)) return <TimingTotals />;
  return (
    <>
      <Field
        className="problem-filter"
        icon={Search}
        label="Filter problems"
        placeholder="Filter"
        value={filter.text}
        onChange={(event) => useProblemFilter.setState({ text: event.target.value })}
        onKeyDown={({ key }) =>
          key === 'Escape' ? clearProblemFilter() : key === 'ArrowDown' && focusPane('bottom')
        }
      />
      <IconButton
        icon={ListFilter}
        label="Filter by code or script"
        aria-haspopup="menu"
        aria-pressed={Boolean(filter.code || filter.script)}
        onClick={(event) => attempt(() => showFacets(event))}
      />
    </>
  );
}

/** The code and the script that the list is narrowed to. */
export function ChosenFacets() {
  const { code, script } = useProblemFilter();
  if (!code && !script) return null;
  const chosen = (facet: Facet, name: string) => (
    <Button
      look="quiet"
      icon={X}
      title={`Show every ${facet}`}
      onClick={() => useProblemFilter.setState({ [facet]: null })}
    >
      {name}
    </Button>
  );
  return (
    <div className="problem-facets">
      <span className="faint">Only</span>
      {code && chosen('code', code)}
      {script && chosen('script', fileName(script))}
    </div>
  );
}
