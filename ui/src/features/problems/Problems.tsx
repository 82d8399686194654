import { CircleCheck, Copy } from 'lucide-react';
import type { Finding } from '../../backend';
import { copy } from '../../design/clipboard';
import { Empty, Loading, ToneIcon } from '../../design/feedback';
import { PagedList } from '../../design/PagedList';
import { useSelection } from '../../state/place';
import { useRun } from '../../state/workspace';
import { showProblem } from './commands';
import { Origin } from './Origin';
import './problems.css';

const TONES = { error: 'danger', warning: 'warning', note: 'neutral' } as const;

export function FindingText({ finding: { severity, message, code } }: { finding: Finding }) {
  return (
    <>
      <ToneIcon tone={TONES[severity]} label={severity} />
      <span className="grow message">
        {message} <small className="faint code">{code}</small>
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
      anchorKey={JSON.stringify(selection)}
      onChoose={(row) => showProblem(row)}
      onOpen={(row) => showProblem(row, true)}
      menu={({ finding }) => [
        [{ title: 'Copy the message', icon: Copy, run: () => copy('the message', finding.message) }],
      ]}
      empty={waiting ? <Loading title="Running…" /> : <Empty icon={CircleCheck} title="No problems" />}
    >
      {({ finding, names }) => (
        <div className="note">
          <FindingText finding={finding} />
          <Origin names={names} at={finding.location} />
        </div>
      )}
    </PagedList>
  );
}
