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
import { Foot, Heading, Refusals, Sheet, StepButton, Trouble, undoneInWords } from './parts';
import { review } from './steps';

function Undone({ undone }: { undone: UndoneState }) {
  const again = !undone.isWhole && <StepButton command={resultCommands.undo}>Try the rest again</StepButton>;
  return (
    <Sheet>
      <Heading
        title={`The migration is ${undone.isWhole ? '' : 'partly '}undone`}
        tone={undone.isWhole ? 'success' : 'warning'}
        actions={again}
      >
        {undoneInWords(undone)}
      </Heading>
      <Trouble boxed />
      <Refusals undone={undone} />
    </Sheet>
  );
}

function Written({ outcome: { counts, receipt } }: { outcome: OutcomeState }) {
  const { document, documents } = useNouns();
  const { total, changed, byStanding } = counts;
  const { failed = 0, conflict = 0, withheld = 0 } = byStanding;
  const title =
    changed === 0
      ? 'Nothing was migrated'
      : `${formatCount(changed)} of ${counted(total, document, documents)} ${changed === 1 ? 'was' : 'were'} migrated`;
  const tone = failed + conflict + withheld === 0 && !receipt.stopped ? 'success' : 'warning';
  const where = receipt.folder
    ? `Written into ${receipt.folder}.`
    : 'Written in place. The originals are kept.';
  const asBefore = receipt.earlierRuns > 0 ? 'This try wrote nothing.' : 'Everything is as it was.';
  const undo = receipt.run && <StepButton command={resultCommands.undo}>Undo</StepButton>;
  const resume = (
    <Button icon={Play} onClick={() => attempt(() => review(useMigration.getState().again))}>
      Resume
    </Button>
  );
  return (
    <>
      <div className="summary">
        <Heading title={title} tone={tone} actions={undo}>
          {changed > 0 || (receipt.run && receipt.earlierRuns === 0) ? where : asBefore}
          {receipt.earlierRuns > 0 &&
            ' Undo also takes back what was written before, since you chose these files.'}
        </Heading>
      </div>
      <Listing counts={counts}>
        <Trouble />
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
        <StepButton command={resultCommands.report}>Save report</StepButton>
        <StepButton command={stepCommands.startOver} look="primary">
          Start another migration
        </StepButton>
      </Foot>
    </>
  );
}
