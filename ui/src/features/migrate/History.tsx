// Every run that wrote something on this computer, from the window or the command line.

import { ArrowLeft, CircleX, Eraser, History as HistoryIcon, Play, Undo2 } from 'lucide-react';
import { useState } from 'react';
import type { RunRecord } from '../../backend';
import { Badge, type Tone } from '../../design/Badge';
import { Button } from '../../design/Button';
import { Dialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { Banner, Empty } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { showOverlay } from '../../design/overlay';
import { attempt } from '../../state/commands';
import { useQuery } from '../../state/useQuery';
import { useMigration } from '../../state/workspace';
import { resultCommands } from './commands';
import { formatMoment } from './dialogs';
import {
  Dismiss,
  Foot,
  Heading,
  Refusals,
  Sheet,
  StepButton,
  Trouble,
  undoneInWords,
  undoneTitle,
} from './parts';
import { canResume, resume, undoRecord } from './runs';
import { migrate } from './steps';

const PAGE = 20;

const STATES: Record<RunRecord['state'], [Tone, string]> = {
  running: ['accent', 'Under way'],
  interrupted: ['warning', 'Not finished'],
  finished: ['success', 'Finished'],
  'partly-undone': ['warning', 'Partly undone'],
  undone: ['neutral', 'Undone'],
};

const RESISTED: [Tone, string] = ['warning', 'Could not be undone'];

function formatBytes(bytes: number) {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} KB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

function Run({ run }: { run: RunRecord }) {
  const [tone, state] = run.hasResistedUndo ? RESISTED : STATES[run.state];
  const [first, ...others] = run.inputs;
  const where =
    first === undefined
      ? 'Its record is damaged.'
      : `${first}${others.length > 0 ? ' and others' : ''}, ${run.out ? `into ${run.out}` : 'in place'}`;
  const { failed = 0, conflict = 0 } = run.summary ?? {};
  const facts = [
    `Run ${run.id}`,
    formatMoment(run.started, 'medium'),
    run.changed > 0 && `${formatCount(run.changed)} migrated${run.again ? ' again' : ''}`,
    failed > 0 && `${formatCount(failed)} failed`,
    conflict > 0 && `${formatCount(conflict)} in conflict`,
  ];
  return (
    <li className="item run">
      <div className="grow selectable">
        <strong>
          <span className="clip">
            {run.bundle}{' '}
            <span className="faint">{[run.version, ...run.also].filter(Boolean).join(', ')}</span>
          </span>
          <Badge tone={tone}>{state}</Badge>
        </strong>
        <small className="clip" title={where}>
          {where}
        </small>
        <small className="figures">
          {[...facts, `${formatBytes(run.bytes)} kept`].filter(Boolean).join(' · ')}
        </small>
      </div>
      {canResume(run) && (
        <Button icon={Play} onClick={() => attempt(() => resume(run))}>
          Resume
        </Button>
      )}
      {run.state !== 'undone' && run.state !== 'running' && (
        <Button icon={Undo2} onClick={() => attempt(() => undoRecord(run))}>
          Undo
        </Button>
      )}
    </li>
  );
}

function askPrune() {
  const prune = (form: FormData) => migrate({ step: 'prune', days: Number(form.get('days')) });
  return showOverlay((close) => (
    <Dialog title="Clear old migrations?" confirm="Clear" close={close} onSubmit={prune}>
      <p>
        This deletes their copies of the originals, so <b>they can no longer be undone</b>. Migrations that
        did not finish, or are only partly undone, are kept.
      </p>
      <Field
        large
        labelled
        required
        name="days"
        type="number"
        min={0}
        max={36_500}
        defaultValue={30}
        label="Clear those that are older than this many days"
      />
    </Dialog>
  ));
}

function Notices() {
  const { undone, pruned } = useMigration();
  return (
    <>
      <Trouble boxed />
      {undone && (
        <Banner tone={undone.isWhole ? 'success' : 'warning'} boxed actions={<Dismiss />}>
          <b>{undoneTitle(undone)}.</b> {undoneInWords(undone)}
        </Banner>
      )}
      {undone && <Refusals undone={undone} />}
      {pruned && (
        <Banner tone={pruned.runs > 0 ? 'success' : 'neutral'} boxed actions={<Dismiss />}>
          {pruned.runs > 0
            ? `Cleared ${counted(pruned.runs, 'migration')}, which freed ${formatBytes(pruned.bytes)}.`
            : 'Nothing was cleared.'}
          {pruned.kept > 0 && ` Kept ${formatCount(pruned.kept)} that did not finish or are partly undone.`}
        </Banner>
      )}
    </>
  );
}

export function History() {
  const [offset, setOffset] = useState(0);
  const { answer, failure } = useQuery({ kind: 'history', view: { offset, limit: PAGE, cursor: null } });
  const total = answer?.total ?? 0;
  if (offset > 0 && answer && offset >= total) setOffset(0);
  return (
    <>
      <Sheet>
        <Heading title="History">Every migration made on this computer, newest first.</Heading>
        <Notices />
        {failure && (
          <Empty icon={CircleX} title="The history cannot be read">
            {failure}
          </Empty>
        )}
        {answer && total === 0 && (
          <div className="card no-runs">
            <Empty icon={HistoryIcon} title="No migrations to show">
              Each one is listed here, so that it can be undone later.
            </Empty>
          </div>
        )}
        {total > 0 && (
          <ul className="card runs">
            {answer?.rows.map((run) => (
              <Run key={run.id} run={run} />
            ))}
          </ul>
        )}
      </Sheet>
      <Foot>
        <StepButton command={resultCommands.history} icon={ArrowLeft} look="quiet">
          Back
        </StepButton>
        <span className="grow" />
        {total > PAGE && (
          <>
            <Button large look="quiet" disabled={offset === 0} onClick={() => setOffset(offset - PAGE)}>
              Newer
            </Button>
            <Button
              large
              look="quiet"
              disabled={offset + PAGE >= total}
              onClick={() => setOffset(offset + PAGE)}
            >
              Older
            </Button>
          </>
        )}
        <Button large icon={Eraser} disabled={total === 0} onClick={askPrune}>
          Clear old ones…
        </Button>
      </Foot>
    </>
  );
}
