// A review, a write or an undo that is under way.

import type { WorkProgress } from '../../backend';
import { Progress, Spinner } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { useNouns } from '../../state/workspace';
import { stepCommands } from './commands';
import { StepButton } from './parts';

const WORDS = {
  reviewing: { title: 'Working out the changes…', comfort: 'Nothing is being written.' },
  writing: {
    title: 'Migrating…',
    comfort: 'It is safe to cancel. Nothing is left half written, and you can resume or undo afterwards.',
  },
  undoing: { title: 'Undoing…', comfort: 'It is safe to cancel. Undoing again goes on from there.' },
};

export function Working({ work: { doing, done, total, isStopping } }: { work: WorkProgress }) {
  const { document, documents } = useNouns();
  const { title, comfort } = WORDS[doing];
  const amount = (count: number) =>
    doing === 'undoing' ? formatCount(count) : counted(count, document, documents);
  return (
    <div className="working" data-doing={doing}>
      <h2 tabIndex={-1} aria-live="polite">
        <Spinner /> {isStopping ? 'Stopping…' : title}
      </h2>
      {total !== null && <Progress label={title} done={done} total={total} />}
      <p className="figures">
        {total === null ? `${amount(done)} so far` : `${formatCount(done)} of ${amount(total)}`}
      </p>
      <p className="faint">{comfort}</p>
      <StepButton command={stepCommands.cancel} icon={undefined} disabled={isStopping}>
        Cancel
      </StepButton>
    </div>
  );
}
