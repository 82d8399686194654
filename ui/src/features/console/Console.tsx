import { ChevronRight, Copy, LocateFixed, SquareTerminal } from 'lucide-react';
import type { LogRow } from '../../backend';
import { IconButton } from '../../design/Button';
import { copy } from '../../design/clipboard';
import { Empty, ToneIcon } from '../../design/feedback';
import { PagedList } from '../../design/PagedList';
import { select, showLine, useSelection } from '../../state/place';
import { prefer, usePreferences } from '../../state/preferences';
import { Origin } from '../problems/Origin';
import { TimingTotals } from '../timing/Timing';
import '../problems/problems.css';

function show({ selection, log }: LogRow, focus: boolean) {
  // While the list follows the selection, a move would take the other lines away.
  if (!usePreferences.getState().consoleFollows) select(selection);
  showLine(log.location, focus);
}

function LevelIcon({ level }: { level: string }) {
  if (level === 'error') return <ToneIcon tone="danger" label="error" />;
  return level === 'warn' ? <ToneIcon tone="warning" label="warning" /> : <ChevronRight className="faint" />;
}

export function ConsoleTools() {
  const follows = usePreferences((preferences) => preferences.consoleFollows);
  return (
    <>
      <TimingTotals />
      <IconButton
        icon={LocateFixed}
        label="Follow the selection"
        aria-pressed={follows}
        onClick={() => prefer({ consoleFollows: !follows })}
      />
    </>
  );
}

export function Console() {
  const follows = usePreferences((preferences) => preferences.consoleFollows);
  const selection = useSelection();
  return (
    <PagedList
      label="Console"
      wraps
      query={{ kind: 'console', selection, follows }}
      anchorKey={JSON.stringify(selection)}
      onChoose={(row) => show(row, false)}
      onOpen={(row) => show(row, true)}
      menu={({ log }) => [[{ title: 'Copy the line', icon: Copy, run: () => copy('the line', log.text) }]]}
      empty={
        <Empty
          icon={SquareTerminal}
          title={follows ? 'Nothing was logged for the selection' : 'Nothing was logged'}
        >
          What a script prints shows here, with its line.
        </Empty>
      }
    >
      {({ log, names }) => (
        <div className="note">
          <LevelIcon level={log.level} />
          <span className="grow message code">{log.text}</span>
          <Origin names={names} at={log.location} />
        </div>
      )}
    </PagedList>
  );
}
