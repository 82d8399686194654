import { ChevronDown, ChevronUp } from 'lucide-react';
import { useShallow } from 'zustand/shallow';
import type { BottomTab } from '../../backend';
import { Badge, type Tone } from '../../design/Badge';
import { CommandButton } from '../../design/CommandButton';
import { formatCount } from '../../design/format';
import { Pane } from '../../design/Pane';
import { type Tab, Tabs } from '../../design/Tabs';
import { prefer, usePreferences } from '../../state/preferences';
import { useRun, useStale } from '../../state/workspace';
import { Console, ConsoleTools } from '../console/Console';
import { Explore, ExploreBadge, ExploreTools } from '../explore/Explore';
import { ProblemTools } from '../problems/filter';
import { Problems } from '../problems/Problems';
import { Release, ReleaseBadge, ReleaseTools } from '../release/Release';
import { StaleBadge } from '../run/StaleBadge';
import { Tests, TestsBadge, TestsTools } from '../tests/Tests';
import { Timing, TimingTotals } from '../timing/Timing';
import { paneCommands } from './commands';

const PARTS = {
  problems: { Body: Problems, Tools: ProblemTools },
  console: { Body: Console, Tools: ConsoleTools },
  timing: { Body: Timing, Tools: TimingTotals },
  tests: { Body: Tests, Tools: TestsTools },
  explore: { Body: Explore, Tools: ExploreTools },
  release: { Body: Release, Tools: ReleaseTools },
};

const count = (amount: number, tone?: Tone) => amount > 0 && <Badge tone={tone}>{formatCount(amount)}</Badge>;

export function BottomPane() {
  const { bottomTab, bottomOpen } = usePreferences();
  const [errors, warnings, logs, slowSteps] = useRun(
    useShallow((run) => [run.errors, run.warnings, run.logs, run.slowSteps] as const),
  );
  // Problems leads with the error that has made the rest stale.
  const isGrey = useStale() && bottomTab !== 'problems';
  const { Body, Tools } = PARTS[bottomTab];
  const tabs: Tab<BottomTab>[] = [
    { id: 'problems', title: 'Problems', badge: count(errors + warnings, errors > 0 ? 'danger' : 'warning') },
    { id: 'console', title: 'Console', badge: count(logs) },
    {
      id: 'timing',
      title: 'Timing',
      badge: slowSteps > 0 && <Badge tone="warning">{formatCount(slowSteps)} slow</Badge>,
    },
    { id: 'tests', title: 'Tests', badge: <TestsBadge /> },
    { id: 'explore', title: 'Explore', badge: <ExploreBadge /> },
    { id: 'release', title: 'Release', badge: <ReleaseBadge /> },
  ];
  const bar = (
    <>
      <Tabs
        label="About the run"
        tabs={tabs}
        current={bottomTab}
        onChoose={(id) => prefer({ bottomTab: id, bottomOpen: true })}
      />
      <span className="grow" />
      <StaleBadge />
      {bottomOpen ? <Tools /> : <TimingTotals />}
      <CommandButton command={paneCommands.bottom} icon={bottomOpen ? ChevronDown : ChevronUp} />
    </>
  );
  return (
    <Pane name="bottom" label="Problems, console, timing and tests" bar={bar} data-stale={isGrey}>
      {bottomOpen && <Body />}
    </Pane>
  );
}
