import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { fileName } from '../../design/format';
import { attempt, buttonFor } from '../../state/commands';
import { showLine } from '../../state/place';
import { useLasting } from '../../state/useLasting';
import { choose, isUnderWay, useProject, useRun, useSlowRun } from '../../state/workspace';
import { Stack } from '../debug/Stack';
import { RemedyButtons } from '../remedies/Remedies';
import { runCommands } from './commands';

/** Says why the results above are not those of the text in the editor. `stale` is whether they are marked so. */
export function RunNotice({ stale }: { stale: boolean }) {
  const blocker = useRun((run) => (run.stale || run.phase === 'blocked' ? run.blocker : null));
  const halt = useRun((run) => (isUnderWay(run.phase) ? null : run.phase));
  const hasResults = useRun((run) => run.total > 0);
  const only = useProject()?.choices.onlyScript;
  const slow = useSlowRun();
  const halted = useLasting(halt !== null);
  if (slow && stale) {
    return (
      <Banner tone="neutral" actions={<Button {...buttonFor(runCommands.stop)}>Stop</Button>}>
        <b>Stale:</b> the scripts are still running.
      </Banner>
    );
  }
  if (!stale && !halted) return only ? <OnlyScript path={only} /> : null;
  if (blocker) {
    const at = blocker.location;
    const line = at && <Button onClick={() => showLine(at, true)}>Go to line {at.line}</Button>;
    const stack = blocker.thrown?.stack ?? [];
    return (
      <Banner
        tone="warning"
        actions={
          <>
            {line}
            <RemedyButtons remedies={blocker.remedies} />
          </>
        }
      >
        <b>{hasResults ? 'Stale: this is the last good run.' : 'The bundle cannot run.'}</b> {blocker.message}
        {stack.length > 1 && <Stack frames={stack} />}
      </Banner>
    );
  }
  if (halt === 'waiting' || halt === 'stopped') {
    return (
      <Banner tone="warning" actions={<Button {...buttonFor(runCommands.run)}>Run</Button>}>
        <b>Stale:</b>{' '}
        {halt === 'waiting' ? 'live runs are paused, and something changed.' : 'the run was stopped.'}
      </Banner>
    );
  }
  return only ? <OnlyScript path={only} /> : null;
}

function OnlyScript({ path }: { path: string }) {
  return (
    <Banner
      tone="accent"
      actions={<Button onClick={() => attempt(() => choose({ onlyScript: null }))}>Run all scripts</Button>}
    >
      Only {fileName(path)} runs.
    </Banner>
  );
}
