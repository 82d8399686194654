// The view for support staff: choose, review, write, outcome.

import { ArrowRightLeft, Check } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Button } from '../../design/Button';
import { attempt, buttonFor } from '../../state/commands';
import type { View } from '../../state/view';
import { useMigration, useProject, useRun } from '../../state/workspace';
import { Choose } from './Choose';
import { add, resultCommands } from './commands';
import { Destination } from './Destination';
import { History } from './History';
import { Outcome } from './Outcome';
import { Review } from './Review';
import { canWrite, goTo, migrate, type Step, useStep, useSteps } from './steps';
import { Working } from './Working';
import './migrate.css';

const PAGES = { choose: Choose, review: Review, write: Destination, outcome: Outcome };
const TITLES: Record<Step, string> = {
  choose: 'Choose',
  review: 'Review',
  write: 'Write',
  outcome: 'Outcome',
};

function StepBar() {
  const { work, review, outcome } = useMigration();
  const showsHistory = useSteps((steps) => steps.showsHistory);
  const [steps, current] = [Object.keys(TITLES) as Step[], useStep()];
  const isOpen = {
    choose: !outcome,
    review: review !== null,
    write: canWrite(review),
    outcome: outcome !== null,
  };
  return (
    <nav className="step-bar" aria-label="Steps">
      <ol>
        {steps.map((step, index) => {
          const isPast = index < steps.indexOf(current);
          return (
            <li key={step}>
              <button
                type="button"
                data-past={isPast}
                aria-current={step === current && !showsHistory ? 'step' : undefined}
                disabled={work !== null || !isOpen[step]}
                onClick={() => goTo(step)}
              >
                <span className="step-number figures">{isPast ? <Check /> : index + 1}</span>
                {TITLES[step]}
              </button>
            </li>
          );
        })}
      </ol>
      <Button
        look="quiet"
        aria-pressed={showsHistory}
        disabled={work !== null}
        {...buttonFor(resultCommands.history)}
      >
        History
      </Button>
    </nav>
  );
}

/** Looks whether the review still holds, at each moment when something may have changed behind it. */
function useVerifying() {
  const run = useRun(({ phase, results }) => (phase === 'done' ? results : phase));
  const occasion = JSON.stringify([run, useProject()?.choices]);
  useEffect(() => {
    const verify = () => void attempt(() => migrate({ step: 'verify' }));
    if (occasion) verify();
    addEventListener('focus', verify);
    return () => removeEventListener('focus', verify);
  }, [occasion]);
}

/** Each new page's heading takes the focus, so that a screen reader says it and Tab starts from the top. */
function useFocusOn(page: string) {
  const first = useRef<string | null>(page);
  useEffect(() => {
    // But not from the tabs, while the arrow keys move among the views.
    if (page === first.current && document.activeElement?.closest('.header')) return;
    first.current = null;
    document.querySelector<HTMLElement>('.verdict h2, .working h2')?.focus();
  }, [page]);
}

function MigrateBody() {
  const work = useMigration((migration) => migration.work);
  const showsHistory = useSteps((steps) => steps.showsHistory);
  const step = useStep();
  const Page = PAGES[step];
  useFocusOn(work?.doing ?? (showsHistory ? 'history' : step));
  useEffect(() => void attempt(() => migrate({ step: 'enter' })), []);
  useVerifying();
  return (
    <div className="migrate">
      <StepBar />
      {work ? <Working work={work} /> : showsHistory ? <History /> : <Page />}
    </div>
  );
}

export const migrateView: View = {
  id: 'migrate',
  title: 'Migrate',
  icon: ArrowRightLeft,
  Body: MigrateBody,
  dropHint: 'Drop a zip, files or a folder to migrate, or bundles to open them',
  onDrop: (paths) => add(paths, 'drop'),
};
