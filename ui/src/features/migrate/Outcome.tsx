// The last step: what was written, with Undo beside it.

import { Play } from 'lucide-react';
import type { OutcomeState, UndoneState } from '../../backend';
import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { attempt, buttonFor } from '../../state/commands';
import { useMigration, useNouns } from '../../state/workspace';
import { resultCommands, stepCommands } from './commands';
import { Listing } from './Listing';
import {
  Foot,
  Heading,
  LeftOld,
  Refusals,
  Sheet,
  StepButton,
  Trouble,
  undoneInWords,
  undoneTitle,
} from './parts';
import { review } from './steps';

function Undone({ undone }: { undone: UndoneState }) {
  const again = !undone.isWhole && (
    <StepButton command={resultCommands.undo}>
      {undone.restored + undone.removed > 0 ? 'Try the rest again' : 'Try again'}
    </StepButton>
  );
  return (
    <Sheet>
      <Heading title={undoneTitle(undone)} tone={undone.isWhole ? 'success' : 'warning'} actions={again}>
        {undoneInWords(undone)}
      </Heading>
      <Trouble boxed />
      <Refusals undone={undone} />
    </Sheet>
  );
}

function Written({ outcome: { counts, receipt } }: { outcome: OutcomeState }) {
  const { document, documents } = useNouns();
  const { total, changed, incomplete, byStanding } = counts;
  const { failed = 0, conflict = 0, withheld = 0 } = byStanding;
  const title =
    changed === 0
      ? 'Nothing was migrated'
      : `${formatCount(changed)} of ${counted(total, document, documents)} ${changed === 1 ? 'was' : 'were'} migrated${incomplete > 0 ? ', but not completely' : ''}`;
  const tone = failed + conflict + withheld + incomplete === 0 && !receipt.stopped ? 'success' : 'warning';
  const place = receipt.folder ? `Written into ${receipt.folder}.` : 'Written in place.';
  const kept = receipt.folder ? '' : ' The originals are kept.';
  const cleared = ' It has been cleared from the history, so it can no longer be undone.';
  const originals = receipt.failedFolder ? ` What failed is in its folder ${receipt.failedFolder}.` : '';
  const where = `${place}${originals}${receipt.isCleared ? cleared : kept}`;
  const hasWritten = changed > 0 || (receipt.run !== null && receipt.earlierRuns === 0);
  const asBefore = receipt.earlierRuns > 0 ? 'This try wrote nothing.' : 'Everything is as it was.';
  const actions = (
    <>
      {hasWritten && receipt.hasFiles && (
        <StepButton command={resultCommands.showInFolder}>Show in folder</StepButton>
      )}
      {receipt.run && <StepButton command={resultCommands.undo}>Undo</StepButton>}
    </>
  );
  const resume = (
    <Button icon={Play} onClick={() => attempt(() => review(useMigration.getState().again))}>
      Resume
    </Button>
  );
  return (
    <>
      <div className="summary">
        <Heading title={title} tone={tone} actions={actions}>
          {hasWritten ? where : asBefore}
          {receipt.earlierRuns > 0 &&
            receipt.run &&
            ' Undo also takes back what was written before, since you chose these files.'}
        </Heading>
      </div>
      <Listing counts={counts}>
        <Trouble />
        <LeftOld counts={counts} />
        {receipt.stopped && (
          <Banner tone="warning" actions={resume}>
            <b>The migration stopped early.</b> {receipt.stopped} Nothing is half written.
          </Banner>
        )}
        {!receipt.stopped && receipt.allOrNothing && withheld > 0 && (
          <Banner tone="warning">
            You chose “All or nothing”, and not every {document} could be migrated.
          </Banner>
        )}
        {!receipt.stopped && conflict > 0 && (
          <Banner
            tone="warning"
            actions={<Button {...buttonFor(stepCommands.reviewAgain)}>Review again</Button>}
          >
            <b>{counted(conflict, `${document} was`, `${documents} were`)} left alone and not migrated,</b> so
            that nobody’s work is lost. Another review takes up only what is still to do, and asks about what
            is in doubt.
          </Banner>
        )}
      </Listing>
    </>
  );
}

export function Outcome() {
  const outcome = useMigration((migration) => migration.outcome);
  if (!outcome) return null;
  return (
    <>
      {outcome.undone ? <Undone undone={outcome.undone} /> : <Written outcome={outcome} />}
      <Foot>
        <StepButton command={stepCommands.reviewAgain} look="quiet">
          Review again
        </StepButton>
        <span className="grow" />
        {!outcome.undone && Boolean(outcome.counts.byStanding.failed) && (
          <StepButton command={resultCommands.handOver}>Hand over</StepButton>
        )}
        <StepButton command={resultCommands.report}>Save report</StepButton>
        {!outcome.undone && <StepButton command={resultCommands.summary}>Save summary</StepButton>}
        <StepButton command={stepCommands.startOver} look="primary">
          Start another migration
        </StepButton>
      </Foot>
    </>
  );
}
