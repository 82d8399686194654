// The second step: what will happen, with nothing written yet.

import { type ReviewState, VARIES } from '../../backend';
import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { attempt, buttonFor } from '../../state/commands';
import { useMigration, useNouns, useProject } from '../../state/workspace';
import { resultCommands, stepCommands } from './commands';
import { askAgain } from './dialogs';
import { Listing } from './Listing';
import { Foot, Heading, LeftOld, StepButton, Trouble } from './parts';
import { Questions } from './questions';

function Notices({ review }: { review: ReviewState }) {
  const { document, documents } = useNouns();
  const again = useMigration((migration) => migration.again);
  const hasUnsaved = useProject()?.buffers.some((buffer) => buffer.unsaved);
  const { stale, bundleHasError, keepsState, counts } = review;
  const some = (count: number) => counted(count, document, documents);
  if (stale) {
    const button = (
      <Button look="primary" {...buttonFor(stepCommands.reviewAgain)}>
        Review again
      </Button>
    );
    return (
      <Banner tone="warning" actions={button}>
        <b>This review is out of date.</b> {stale} Only what you have reviewed can be written.
      </Banner>
    );
  }
  return (
    <>
      {bundleHasError && (
        <Banner tone="danger">
          <b>The bundle itself has a fault.</b> Ask its author before you go on. The overview says what to
          tell them.
        </Banner>
      )}
      {hasUnsaved && (
        <Banner tone="warning">Edits in the Author view are not saved, so they are not used here.</Banner>
      )}
      {again && (
        <Banner tone="warning">
          <b>This includes {documents} that were migrated before.</b> Check that no value is converted twice.
        </Banner>
      )}
      <LeftOld counts={counts} />
      <Questions review={review} />
      {counts.migratedBefore > 0 &&
        counts.outdated + counts.unsure + counts.answered === 0 &&
        !review.hasChangedSinceStop && (
          <Banner
            tone="neutral"
            actions={
              review.canRepeat && <Button onClick={() => attempt(askAgain)}>Migrate them again…</Button>
            }
          >
            This bundle has migrated {some(counts.migratedBefore)} here before, and will not do so twice.
          </Banner>
        )}
      {counts.varying > 0 && (
        <Banner tone="neutral">
          In {some(counts.varying)}, values marked “{VARIES}” come from the clock or from chance. Those that
          are written will not be the ones shown.
        </Banner>
      )}
      {keepsState && Boolean(counts.byStanding.leftOut) && (
        <Banner tone="warning">
          With this bundle, leaving one {document} out can change the values of those after it.
        </Banner>
      )}
    </>
  );
}

export function Review() {
  const { document, documents } = useNouns();
  const review = useMigration((migration) => migration.review);
  if (!review) return null;
  const { total, changed, incomplete, byStanding } = review.counts;
  const { failed = 0, conflict = 0, warned = 0 } = byStanding;
  const all = counted(total, document, documents);
  const title =
    total === 0
      ? `No ${documents} were found`
      : `${changed === 0 ? 'Nothing' : `${formatCount(changed)} of ${all}`} will change`;
  return (
    <>
      <div className="summary">
        <Heading
          title={title}
          tone={
            failed > 0 && changed === 0
              ? 'danger'
              : failed + conflict + warned + incomplete > 0
                ? 'warning'
                : 'accent'
          }
        >
          {failed > 0 &&
            `${counted(failed, document, documents)} cannot be migrated, and will stay as ${failed === 1 ? 'it is' : 'they are'}. `}
          {conflict > 0 &&
            `${counted(conflict, `${document} is`, `${documents} are`)} in conflict, and not migrated. `}
          This review has written nothing.
        </Heading>
      </div>
      <Listing counts={review.counts} canLeaveOut>
        <Trouble />
        <Notices review={review} />
      </Listing>
      <Foot>
        <StepButton command={stepCommands.back} look="quiet">
          Back
        </StepButton>
        <span className="grow" />
        {failed > 0 && <StepButton command={resultCommands.handOver}>Hand over</StepButton>}
        <StepButton command={resultCommands.report}>Save report</StepButton>
        <StepButton command={stepCommands.forward} look="primary">
          Choose where to write
        </StepButton>
      </Foot>
    </>
  );
}
