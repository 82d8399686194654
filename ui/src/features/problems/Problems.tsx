import { CircleCheck, Ellipsis, SearchX } from 'lucide-react';
import type { Finding } from '../../backend';
import { SEVERITY_LABELS } from '../../backend';
import { Button } from '../../design/Button';
import { Empty, Loading, ToneIcon } from '../../design/feedback';
import { PagedList } from '../../design/PagedList';
import { useLaterSelection, useSelection } from '../../state/place';
import { useRun } from '../../state/workspace';
import { RowRemedies } from '../remedies/Remedies';
import { CodeLink } from './CodeLink';
import { CauseText, useCauseFolds } from './causes';
import { showProblem } from './commands';
import { explain, findingMenu } from './explain';
import { ChosenFacets, clearProblemFilter, isFiltering, useProblemFilter } from './filter';
import { NotChecked } from './NotChecked';
import { Origin } from './Origin';
import './problems.css';

export function FindingText({ finding: { severity, message, code, remedies } }: { finding: Finding }) {
  return (
    <>
      <ToneIcon tone={SEVERITY_LABELS[severity].tone} label={severity} />
      <span className="grow message">
        {message} <CodeLink code={code} />
        <RowRemedies remedies={remedies} />
      </span>
    </>
  );
}

function NoProblems() {
  const waiting = useRun((run) => run.phase === 'reading');
  if (useProblemFilter(isFiltering)) {
    return (
      <Empty
        icon={SearchX}
        title="Nothing matches"
        actions={<Button onClick={clearProblemFilter}>Clear the filter</Button>}
      />
    );
  }
  return waiting ? <Loading title="Running…" /> : <Empty icon={CircleCheck} title="No problems" />;
}

export function Problems() {
  const selection = useSelection();
  const filter = useProblemFilter();
  const { unfolded, turn, onKey } = useCauseFolds();
  return (
    <>
      <ChosenFacets />
      <PagedList
        label="Problems"
        role="tree"
        wraps
        query={{ kind: 'problems', selection, filter: { ...filter, unfolded } }}
        anchorKey={useLaterSelection()}
        aria={({ cause, isMember }) => ({ 'aria-level': isMember ? 2 : 1, 'aria-expanded': cause?.open })}
        onChoose={(row) => (!row.cause || row.cause.at) && showProblem(row)}
        onOpen={(row) => turn(row.cause) || showProblem(row, true)}
        onClick={(row, part) => (part === 'code' ? explain(row.finding) : part !== 'line' && turn(row.cause))}
        onKey={(row, event) => onKey(row.cause, event)}
        menu={({ finding, cause }) =>
          findingMenu({ ...finding, remedies: cause?.remedies ?? finding.remedies })
        }
        empty={<NoProblems />}
      >
        {({ finding, names, cause, isMember }) => (
          <div className={`note ${isMember ? 'member' : ''} ${cause ? 'cause-row' : ''}`}>
            {cause ? (
              <CauseText cause={cause} finding={finding}>
                <RowRemedies remedies={cause.remedies} />
              </CauseText>
            ) : (
              <>
                <FindingText finding={finding} />
                <Origin names={names} at={finding.location} />
              </>
            )}
            <Ellipsis className="change-more" data-part="menu" />
          </div>
        )}
      </PagedList>
      <NotChecked />
    </>
  );
}
