import { ChevronDown, ChevronUp } from 'lucide-react';
import type { BottomTab } from '../../backend';
import { Badge, type Tone } from '../../design/Badge';
import { CommandButton } from '../../design/CommandButton';
import { formatCount } from '../../design/format';
import { Pane } from '../../design/Pane';
import { type Tab, Tabs } from '../../design/Tabs';
import { prefer, usePreferences } from '../../state/preferences';
import { useRun } from '../../state/workspace';
import { Console } from '../console/Console';
import { Problems } from '../problems/Problems';
import { Timing, TimingTotals } from '../timing/Timing';
import { paneCommands } from './commands';

const BODIES = { problems: Problems, console: Console, timing: Timing };

const count = (amount: number, tone?: Tone) => amount > 0 && <Badge tone={tone}>{formatCount(amount)}</Badge>;

export function BottomPane() {
  const { bottomTab, bottomOpen } = usePreferences();
  const { errors, warnings, logs, slowSteps } = useRun();
  const Body = BODIES[bottomTab];
  const tabs: Tab<BottomTab>[] = [
    { id: 'problems', title: 'Problems', badge: count(errors + warnings, errors > 0 ? 'danger' : 'warning') },
    { id: 'console', title: 'Console', badge: count(logs) },
    {
      id: 'timing',
      title: 'Timing',
      badge: slowSteps > 0 && <Badge tone="warning">{formatCount(slowSteps)} slow</Badge>,
    },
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
      <TimingTotals />
      <CommandButton command={paneCommands.bottom} icon={bottomOpen ? ChevronDown : ChevronUp} />
    </>
  );
  return (
    <Pane name="bottom" label="Problems, console and timing" bar={bar}>
      {bottomOpen && <Body />}
    </Pane>
  );
}
