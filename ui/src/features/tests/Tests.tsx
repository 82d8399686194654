// The bundle's own samples against their accepted results.

import { Check, CircleCheck, CircleDashed, FileX, FlaskConical } from 'lucide-react';
import { ORPHAN, type RunState, type TestRow } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button, RowButton } from '../../design/Button';
import { Banner, Empty, Loading, Spinner, ToneIcon } from '../../design/feedback';
import { formatCount } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { attempt, buttonFor } from '../../state/commands';
import { select, useLaterSelection, useSelection } from '../../state/place';
import { useLasting } from '../../state/useLasting';
import { actInBundle, isUnderWay, useProject, useRun, useStale } from '../../state/workspace';
import { ChangeText } from '../diff/ChangeText';
import { accept, acceptAll } from './commands';
import './tests.css';

/** Stale results, and those of a bundle that does not load, cannot be accepted. */
const mayAccept = ({ tests, stale }: RunState) => !stale && tests?.obstacle === null;

function Row({ row, isOffered }: { row: TestRow; isOffered: boolean }) {
  switch (row.kind) {
    case 'sample':
      return (
        <div className={`row test ${row.verdict}`} title={row.file}>
          {row.verdict === 'same' && <CircleCheck className="tone-success" />}
          {row.verdict === 'differs' && <ToneIcon tone="warning" />}
          {row.verdict === 'new' && <CircleDashed className="faint" />}
          <span className="clip test-name">{row.name}</span>
          <span className="clip faint grow">{row.text}</span>
          {isOffered && <RowButton part="accept" icon={Check} title="Accept" />}
        </div>
      );
    case 'change':
      return (
        <div className="change test-detail">
          <ChangeText change={row.change} />
          <small className="clip faint test-step">{row.step}</small>
        </div>
      );
    case 'note':
      return <div className="note test-detail">{row.text}</div>;
    case 'orphan':
      return (
        <div className="row test">
          <FileX className="tone-warning" />
          <span className="clip test-name">{row.file}</span>
          <span className="clip faint grow">{ORPHAN}. Accept all removes it.</span>
        </div>
      );
    case 'fault':
      return (
        <div className="note">
          <ToneIcon tone="danger" label="error" />
          <span className="message">{row.message}</span>
        </div>
      );
  }
}

export function TestsBadge() {
  const tests = useRun((run) => run.tests);
  const stale = useStale();
  if (!tests) return null;
  if (stale) return <Badge>stale</Badge>;
  if (tests.obstacle !== null) return <ToneIcon tone="danger" label="fails" />;
  if (tests.differs > 0) return <Badge tone="warning">{formatCount(tests.differs)} differ</Badge>;
  if (tests.same === 0) return null;
  if (tests.new > 0) return <Badge>{formatCount(tests.new)} new</Badge>;
  return <ToneIcon tone="success" label="all as accepted" />;
}

export function TestsTools() {
  const run = useRun();
  const { tests, pass, phase } = run;
  const writable = useProject()?.writable;
  const comparing = useLasting(tests?.pass !== pass && isUnderWay(phase));
  if (!tests) return null;
  return (
    <>
      {comparing && <Spinner />}
      <Button
        {...buttonFor(acceptAll)}
        disabled={!writable || !mayAccept(run) || tests.differs + tests.new === 0}
      >
        Accept all
      </Button>
    </>
  );
}

export function Tests() {
  const project = useProject();
  const save = (
    <Button onClick={() => attempt(() => actInBundle({ kind: 'saveChoices' }))}>Save them now</Button>
  );
  return (
    <>
      <Verdicts />
      {project?.hasUnsavedChoices && project.writable && (
        <Banner tone="neutral" actions={save}>
          The run options are not in studio.toml, so tests elsewhere run without them.
        </Banner>
      )}
    </>
  );
}

function Verdicts() {
  const selection = useSelection();
  const later = useLaterSelection();
  const run = useRun();
  const { tests, phase } = run;
  const canAccept = (row: TestRow) => mayAccept(run) && row.kind === 'sample' && row.verdict !== 'same';
  const acceptRow = (row: TestRow) =>
    row.kind === 'sample' && canAccept(row) && attempt(() => accept(row.source));
  if (!tests) {
    return isUnderWay(phase) ? (
      <Loading title="Comparing with the accepted results…" />
    ) : (
      <Empty icon={FlaskConical} title="Not compared yet">
        The samples are compared with their accepted results after the next whole run.
      </Empty>
    );
  }
  return (
    <PagedList
      label="Samples against their accepted results"
      wraps
      query={{ kind: 'tests', selection }}
      anchorKey={later}
      onChoose={(row) => 'selection' in row && select(row.selection)}
      onClick={(row, part) => part === 'accept' && acceptRow(row)}
      onKey={(row, { key }) => key === ' ' && Boolean(acceptRow(row))}
      menu={(row) =>
        canAccept(row)
          ? [[{ title: 'Accept', icon: Check, shortcut: 'Space', run: () => acceptRow(row) }]]
          : []
      }
      empty={
        <Empty icon={FlaskConical} title="The bundle has no samples of its own">
          Put documents in its samples folder. Their accepted results then guard every later edit.
        </Empty>
      }
    >
      {(row) => <Row row={row} isOffered={canAccept(row)} />}
    </PagedList>
  );
}
