// What every page of the Migrate view is made of: a heading, notices, and the bar of buttons at the foot.

import { X } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Counts, UndoneState } from '../../backend';
import type { Tone } from '../../design/Badge';
import { Button, IconButton } from '../../design/Button';
import { Banner, ToneIcon } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { attempt, buttonFor, type Command, canRun } from '../../state/commands';
import { useMigration } from '../../state/workspace';
import { RemedyButtons } from '../remedies/Remedies';
import { askSalvage } from './dialogs';
import { migrate, useSteps } from './steps';
import './sheets.css';

interface HeadingProps {
  title: string;
  tone?: Tone;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Heading({ title, tone, actions, children }: HeadingProps) {
  return (
    <div className="verdict">
      {tone && (
        <span className={`verdict-mark ${tone}`}>
          <ToneIcon tone={tone} />
        </span>
      )}
      <div className="grow selectable">
        <h2 tabIndex={-1}>{title}</h2>
        {children && <p>{children}</p>}
      </div>
      {actions}
    </div>
  );
}

/** A page of one column. */
export function Sheet({ children }: { children: ReactNode }) {
  return (
    <div className="sheet">
      <div className="sheet-column">{children}</div>
    </div>
  );
}

export const Foot = ({ children }: { children: ReactNode }) => <div className="foot">{children}</div>;

export function StepButton({ command, ...rest }: ComponentProps<typeof Button> & { command: Command }) {
  // Whether it can run follows from these two.
  useMigration();
  useSteps();
  return <Button large disabled={!canRun(command)} {...buttonFor(command)} {...rest} />;
}

export const Dismiss = () => (
  <IconButton icon={X} label="Dismiss" onClick={() => attempt(() => migrate({ step: 'dismissNotices' }))} />
);

const TROUBLES = {
  reviewing: 'The review could not be made.',
  writing: 'The migration could not start.',
  undoing: 'The migration could not be undone.',
};

export function Trouble({ boxed }: { boxed?: boolean }) {
  const trouble = useMigration((migration) => migration.trouble);
  return (
    trouble && (
      <Banner
        tone="danger"
        boxed={boxed}
        actions={
          <>
            <RemedyButtons remedies={trouble.remedies} />
            <Dismiss />
          </>
        }
      >
        <b>{TROUBLES[trouble.doing]}</b> {trouble.message}
      </Banner>
    )
  );
}

/** "2 files of another kind (notes.txt, photo.png)". */
export function skippedInWords({ skipped, skippedNames }: Pick<Counts, 'skipped' | 'skippedNames'>) {
  const names = [...skippedNames, ...(skipped > skippedNames.length ? ['…'] : [])].join(', ');
  return `${counted(skipped, 'file')} of another kind${skippedNames.length > 0 ? ` (${names})` : ''}`;
}

/** Says that parts of a bundle that was not supplied stay as they are. */
export function LeftOld({ counts: { leftOld } }: { counts: Counts }) {
  return (
    leftOld && (
      <Banner tone="warning" actions={<RemedyButtons remedies={leftOld.remedies} />}>
        {leftOld.message}
      </Banner>
    )
  );
}

export function undoneTitle({ isWhole, restored, removed }: UndoneState) {
  if (isWhole) return 'The migration is undone';
  return restored + removed > 0 ? 'The migration is partly undone' : 'Nothing was undone';
}

export function undoneInWords({ restored, removed, refused, stopped }: UndoneState) {
  return [
    restored > 0 && `${counted(restored, 'original is', 'originals are')} back, exactly as before.`,
    removed > 0 &&
      `${counted(removed, 'file that it had written is', 'files that it had written are')} removed.`,
    refused > 0 && `${formatCount(refused)} could not be taken back.`,
    stopped && `The undo stopped early: ${stopped}. Undo again to go on from there.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function Refusals({ undone: { run, refusals, refused, hasOriginals } }: { undone: UndoneState }) {
  if (refused === 0) return null;
  return (
    <section className="card refusals selectable" aria-label="Left as they are">
      <header>
        <h3 className="grow">Left as they are</h3>
        {hasOriginals && <Button onClick={() => askSalvage(run)}>Save the originals in a folder…</Button>}
      </header>
      <ul>
        {refusals.map(({ name, reason }) => (
          <li key={name}>
            <ToneIcon tone="warning" />
            <span className="grow">
              {name} <span className="faint">because {reason}</span>
            </span>
          </li>
        ))}
        {refused > refusals.length && (
          <li className="faint">And {formatCount(refused - refusals.length)} more.</li>
        )}
      </ul>
    </section>
  );
}
