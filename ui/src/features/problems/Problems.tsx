import { CircleCheck, Ellipsis } from 'lucide-react';
import type { Finding } from '../../backend';
import { SEVERITY_LABELS } from '../../backend';
import { Empty, Loading, ToneIcon } from '../../design/feedback';
import { PagedList } from '../../design/PagedList';
import { useLaterSelection, useSelection } from '../../state/place';
import { useRun } from '../../state/workspace';
import { RowRemedies } from '../remedies/Remedies';
import { showProblem } from './commands';
import { explain, findingMenu } from './explain';
import { Origin } from './Origin';
import './problems.css';

export function FindingText({ finding: { severity, message, code, remedies } }: { finding: Finding }) {
  return (
    <>
      <ToneIcon tone={SEVERITY_LABELS[severity].tone} label={severity} />
      <span className="grow message">
        {message}{' '}
        <small className="link code" data-part="code" title={`Explain ${code}`}>
          {code}
        </small>
        <RowRemedies remedies={remedies} />
      </span>
    </>
  );
}

export function Problems() {
  const selection = useSelection();
  const waiting = useRun((run) => run.phase === 'reading');
  return (
    <PagedList
      label="Problems"
      wraps
      query={{ kind: 'problems', selection }}
      anchorKey={useLaterSelection()}
      onChoose={(row) => showProblem(row)}
      onOpen={(row) => showProblem(row, true)}
      onClick={(row, part) => part === 'code' && explain(row.finding)}
      menu={({ finding }) => findingMenu(finding)}
      empty={waiting ? <Loading title="Running…" /> : <Empty icon={CircleCheck} title="No problems" />}
    >
      {({ finding, names }) => (
        <div className="note">
          <FindingText finding={finding} />
          <Origin names={names} at={finding.location} />
          <Ellipsis className="change-more" data-part="menu" />
        </div>
      )}
    </PagedList>
  );
}
