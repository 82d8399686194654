import { Ellipsis, FileDiff, Minimize2 } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { DiffTab, Selection } from '../../backend';
import { IconButton } from '../../design/Button';
import { CommandButton } from '../../design/CommandButton';
import { Empty, Loading, Spinner } from '../../design/feedback';
import { formatTime } from '../../design/format';
import { showMenu } from '../../design/menu';
import { Pane } from '../../design/Pane';
import { StatusIcon } from '../../design/StatusIcon';
import { type Tab, Tabs } from '../../design/Tabs';
import { moveTo, usePlace, useSelection } from '../../state/place';
import { prefer, usePreferences } from '../../state/preferences';
import { useLasting } from '../../state/useLasting';
import { useQuery } from '../../state/useQuery';
import { useAbout, useNouns, useRun, useSlowRun, useStale } from '../../state/workspace';
import { Failure } from '../debug/Failure';
import { Overview } from '../overview/Overview';
import { RemedyButtons } from '../remedies/Remedies';
import { RunNotice } from '../run/RunNotice';
import { Unaccepted } from '../tests/Unaccepted';
import { Changes } from './Changes';
import { diffCommands } from './commands';
import { Sides } from './Sides';
import './diff.css';

const TABS: Tab<DiffTab>[] = [
  { id: 'changes', title: 'Changes' },
  { id: 'sides', title: 'Side by side' },
  { id: 'overview', title: 'Overview' },
];

function showMore(event: MouseEvent) {
  const { hidden } = usePlace.getState();
  const unhide = hidden.map((path) => ({
    title: `Hidden: ${path}`,
    checked: true,
    run: () => moveTo({ hidden: hidden.filter((other) => other !== path) }),
  }));
  void showMenu(event, [diffCommands.copyPatch], [diffCommands.hide, ...unhide]);
}

/** The selected document or step: its name, and its changes in the chosen form. */
function Selected({ selection, sides }: { selection: Selection; sides: boolean }) {
  const { answer: subject } = useQuery({ kind: 'subject', selection });
  const isRunning = useRun((run) => !subject?.status && run.phase === 'running');
  const isRunStale = useRun((run) => run.stale);
  const slow = useSlowRun();
  // One key may make a syntax error and the next a throw, so both count towards the same wait.
  const stale =
    useLasting(isRunStale || subject?.isLastWorking === true) || (slow && subject?.outdated === true);
  if (!subject) return <RunNotice stale={stale} />;
  const { names, status, micros, step, steps, note, outdated, failure, isLastWorking } = subject;
  const showsFailure = !isRunStale && !(slow && outdated) && (stale || !isLastWorking);
  const Body = sides ? Sides : Changes;
  return (
    <>
      <div className="subject">
        {slow && outdated ? <Spinner /> : <StatusIcon status={status} />}
        <h2 className="clip">{names.step ?? names.document}</h2>
        {names.step && <span className="clip faint subject-document">in {names.document}</span>}
        {micros > 0 && <span className="faint figures">{formatTime(micros)}</span>}
        <span className="grow" />
        {steps > 0 && (
          <span className="subject-steps faint figures">
            <CommandButton command={diffCommands.previousStep} disabled={step === null} />
            <span style={{ minWidth: `${2 * String(steps).length + 3}ch` }}>
              {step === null ? `all ${steps}` : `${step + 1} of ${steps}`}
            </span>
            <CommandButton command={diffCommands.nextStep} disabled={step === steps - 1} />
          </span>
        )}
      </div>
      {status !== null ? (
        <div className={`diff-body ${stale ? 'stale' : ''}`}>
          <Body selection={selection} />
        </div>
      ) : isRunning ? (
        <Loading title="Running…" />
      ) : (
        <Empty icon={FileDiff} title="Not run">
          It was not part of the last run.
        </Empty>
      )}
      {note && <p className="subject-note clip faint">{note}</p>}
      {!stale && <Unaccepted subject={subject} />}
      {failure && showsFailure && (
        <Failure selection={selection} finding={failure} isLastWorking={isLastWorking} />
      )}
      <RunNotice stale={stale} />
    </>
  );
}

function NoSelection() {
  const previewsDefaults = useAbout()?.previewsOldDefaults;
  const nouns = useNouns();
  if (useRun((run) => run.phase === 'reading')) return <Loading title="Reading the samples…" />;
  return (
    <Empty
      icon={FileDiff}
      title="Nothing to compare"
      actions={previewsDefaults && <RemedyButtons remedies={['name-old-bundle']} />}
    >
      Add a sample {nouns.document}, and its changes show here as you type.{' '}
      {previewsDefaults && 'Or choose the old version, to preview its defaults.'}
    </Empty>
  );
}

/** What the pane shows in place of one selection. */
function Unselected({ children }: { children: ReactNode }) {
  const [stale, slow] = [useStale(), useSlowRun()];
  return (
    <>
      <div className={`diff-body ${stale || slow ? 'stale' : ''}`}>{children}</div>
      <RunNotice stale={stale} />
    </>
  );
}

export function DiffPane() {
  const { diffTab, diffWide } = usePreferences();
  const selection = useSelection();
  const hasSamples = useRun((run) => run.loaded > 0);
  const bar = (
    <>
      <Tabs
        label="Form of the diff"
        tabs={TABS}
        current={diffTab}
        onChoose={(id) => prefer({ diffTab: id })}
      />
      <span className="grow" />
      <CommandButton command={diffCommands.previous} />
      <CommandButton command={diffCommands.next} />
      <CommandButton command={diffCommands.wide} icon={diffWide ? Minimize2 : diffCommands.wide.icon} />
      <IconButton icon={Ellipsis} label="Copy or hide" aria-haspopup="menu" onClick={showMore} />
    </>
  );
  return (
    <Pane name="diff" label="Diff" bar={bar}>
      {!hasSamples || !selection ? (
        <Unselected>
          <NoSelection />
        </Unselected>
      ) : diffTab === 'overview' ? (
        <Unselected>
          <Overview />
        </Unselected>
      ) : (
        <Selected selection={selection} sides={diffTab === 'sides'} />
      )}
    </Pane>
  );
}
