import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { fileName } from '../../design/format';
import { attempt, buttonFor } from '../../state/commands';
import { showLine } from '../../state/place';
import { useLasting } from '../../state/useLasting';
import { choose, isUnderWay, useProject, useRun } from '../../state/workspace';
import { RemedyButtons } from '../remedies/Remedies';
import { runCommands } from './commands';

/** Whether the results are not those of the text in the editor, and no run is about to mend that. */
export const useStale = () => useLasting(useRun((run) => !isUnderWay(run.phase)));

/** Says why the results below are not those of the text in the editor, when they are not. */
export function RunNotice() {
  const { phase, blocker, total } = useRun();
  const only = useProject()?.choices.onlyScript;
  const stale = useStale();
  if (stale && phase === 'blocked' && blocker) {
    const at = blocker.location;
    const line = at && <Button onClick={() => showLine(at, true)}>Go to line {at.line}</Button>;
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
        <b>{total > 0 ? 'Stale: this is the last good run.' : 'The bundle cannot run.'}</b> {blocker.message}
      </Banner>
    );
  }
  if (stale && (phase === 'waiting' || phase === 'stopped')) {
    return (
      <Banner tone="warning" actions={<Button {...buttonFor(runCommands.run)}>Run</Button>}>
        <b>Stale:</b>{' '}
        {phase === 'waiting' ? 'live runs are paused, and something changed.' : 'the run was stopped.'}
      </Banner>
    );
  }
  if (!only) return null;
  return (
    <Banner
      tone="accent"
      actions={<Button onClick={() => attempt(() => choose({ onlyScript: null }))}>Run all scripts</Button>}
    >
      Only {fileName(only)} runs.
    </Banner>
  );
}
