// Valid variants of the samples that break the script: the cases that the author has no sample for.

import { CircleCheck, CircleX, Plus, Telescope } from 'lucide-react';
import type { CaseRow } from '../../backend';
import { Badge } from '../../design/Badge';
import { RowButton } from '../../design/Button';
import { Empty, Loading, Spinner } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { Prose } from '../../design/Prose';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { showLine } from '../../state/place';
import { useLasting } from '../../state/useLasting';
import { actInBundle, isUnderWay, useRun } from '../../state/workspace';
import { explain, explainItem } from '../problems/explain';
import { Origin } from '../problems/Origin';
import { FindingText } from '../problems/Problems';
import { remedyActions } from '../remedies/actions';
import './explore.css';

const keep = ({ label, source }: CaseRow) =>
  attempt(async () => {
    await actInBundle({ kind: 'keepCase', label, source });
    toast("Kept among the bundle's samples");
  });

export function ExploreBadge() {
  const cases = useRun(({ explored, pass }) => (explored?.pass === pass ? explored.cases : 0));
  return cases > 0 && <Badge tone="warning">{formatCount(cases)}</Badge>;
}

export function ExploreTools() {
  const { explored, pass, phase } = useRun();
  const exploring = useLasting(explored?.pass !== pass && isUnderWay(phase));
  if (!explored || explored.failure) return null;
  return (
    <span className="explore-totals faint figures">
      {exploring && <Spinner />}
      {counted(explored.variants, 'variant')} of{' '}
      {explored.samples > 0 ? counted(explored.samples, 'sample') : 'the schema'}
    </span>
  );
}

function NoCase({ doubt }: { doubt: string | null }) {
  return doubt === null ? (
    <Empty icon={CircleCheck} title="No variant breaks the script">
      Each ran without a new error, lost no value to JSON, and left unset values unset.
    </Empty>
  ) : (
    <Empty icon={Telescope} title="No variant put the script to the test">
      <Prose text={doubt} />
    </Empty>
  );
}

export function Explore() {
  const { explored, phase } = useRun();
  if (!explored) {
    return isUnderWay(phase) ? (
      <Loading title="Trying variants of the samples…" />
    ) : (
      <Empty icon={Telescope} title="Not explored yet">
        Variants of the samples are tried after the next whole run.
      </Empty>
    );
  }
  if (explored.failure) {
    return (
      <Empty icon={CircleX} title="The variants could not be tried">
        {explored.failure}
      </Empty>
    );
  }
  return (
    <PagedList
      label="Variants that break the script"
      wraps
      query={{ kind: 'cases' }}
      onChoose={(row) => showLine(row.finding.location)}
      onOpen={(row) => showLine(row.finding.location, true)}
      onClick={(row, part) => (part === 'keep' ? keep(row) : part === 'code' && explain(row.finding))}
      onKey={(row, { key }) => key === ' ' && Boolean(keep(row))}
      menu={(row) => [
        [{ title: 'Keep as a sample', icon: Plus, shortcut: 'Space', run: () => keep(row) }],
        remedyActions(row.finding.remedies),
        [explainItem(row.finding)],
      ]}
      empty={<NoCase doubt={explored.doubt} />}
    >
      {({ label, sample, count, finding }) => (
        <div className="case">
          <div className="grow">
            <div className="case-label">
              {label}{' '}
              <small className="faint">
                from {sample}
                {count > 1 && `, the smallest of ${formatCount(count)}`}
              </small>
            </div>
            <div className="note">
              <FindingText finding={finding} />
              <Origin names={null} at={finding.location} />
            </div>
          </div>
          <RowButton part="keep" icon={Plus} title="Keep as a sample" />
        </div>
      )}
    </PagedList>
  );
}
