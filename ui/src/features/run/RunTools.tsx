// The Author view's part of the header: how the run went, and its controls.

import { CircleAlert, Pause } from 'lucide-react';
import { STATUS_LABELS, type Status } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button } from '../../design/Button';
import { CommandButton } from '../../design/CommandButton';
import { Progress } from '../../design/feedback';
import { formatCount, formatTime } from '../../design/format';
import { StatusIcon } from '../../design/StatusIcon';
import { buttonFor } from '../../state/commands';
import { useLasting } from '../../state/useLasting';
import { useCanStop, useProject, useRun, useSlowRun, useStale } from '../../state/workspace';
import { paneCommands } from '../author/commands';
import { runCommands } from './commands';
import './run.css';

function Count({ status, count }: { status: Status; count: number }) {
  if (count === 0 && status !== 'changed') return null;
  const word = STATUS_LABELS[status].text;
  return (
    <span className="run-count" title={`${formatCount(count)} ${word}`}>
      <StatusIcon status={status} />
      {formatCount(count)} <span className="run-word">{word}</span>
    </span>
  );
}

/** A difference leads to the problems, which show both values. */
function NodeVerdict() {
  const node = useRun().node;
  if (!node) return null;
  if (node.agrees === false) {
    return (
      <Button className="node-verdict" look="quiet" icon={CircleAlert} onClick={paneCommands.problems.run}>
        {node.words}
      </Button>
    );
  }
  return (
    <Badge tone={node.agrees ? 'success' : 'neutral'} data-node>
      {node.words}
    </Badge>
  );
}

function Summary() {
  const run = useRun();
  const stale = useStale();
  const slow = useSlowRun();
  const checking = useLasting(run.phase === 'checking');
  // Until a run has its first result, the count is that of the run before.
  const ran = run.stale ? 0 : run.done;
  const done = run.changed + run.unchanged + run.failed;
  return (
    <div className={`run-summary figures ${stale ? 'stale' : ''}`} data-phase={run.phase}>
      {slow ? (
        <>
          <Progress label="Documents run" done={ran} total={run.total} />
          {formatCount(ran)} of {formatCount(run.total)}
        </>
      ) : (
        done > 0 && (
          <>
            <Count status="changed" count={run.changed} />
            <Count status="unchanged" count={run.unchanged} />
            <Count status="failed" count={run.failed} />
            {checking ? (
              <span
                className="run-checking"
                title="Tracing the scripts, and running the checks that take a second run"
              >
                <Progress label="Documents checked" done={run.done} total={run.total} />
              </span>
            ) : (
              <span className="faint run-time">{formatTime(run.micros)}</span>
            )}
          </>
        )
      )}
    </div>
  );
}

export function RunTools() {
  const project = useProject();
  const masked = useRun((run) => run.masked);
  const canStop = useCanStop();
  return (
    <>
      <NodeVerdict />
      <Summary />
      {(masked || project?.choices.reveal) && (
        <CommandButton command={runCommands.reveal} aria-pressed={project?.choices.reveal} />
      )}
      <Button className="live" {...buttonFor(runCommands.live)} icon={project?.live ? undefined : Pause}>
        {project?.live && <span className="live-dot" />}
        {project?.live ? 'Live' : 'Paused'}
      </Button>
      <CommandButton command={canStop ? runCommands.stop : runCommands.run} />
      <CommandButton command={runCommands.options} />
    </>
  );
}
