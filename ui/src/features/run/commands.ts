import { Eye, GitCompareArrows, Pause, Play, SlidersHorizontal, Square } from 'lucide-react';
import { act } from '../../backend';
import type { Command } from '../../state/commands';
import { authoring } from '../../state/view';
import { choose, currentProject, useCanStop } from '../../state/workspace';
import { showOptions } from './Options';

export const runCommands = {
  run: {
    title: 'Run now',
    icon: Play,
    shortcut: 'Mod+Enter',
    when: authoring,
    run: () => act({ kind: 'run' }),
  },
  stop: {
    title: 'Stop the run',
    icon: Square,
    shortcut: 'Mod+.',
    when: () => authoring() && useCanStop.getState(),
    run: () => act({ kind: 'stop' }),
  },
  live: {
    title: 'Pause or resume live runs',
    icon: Pause,
    shortcut: 'Mod+Shift+L',
    when: authoring,
    run: () => act({ kind: 'setLive', live: !currentProject()?.live }),
  },
  reveal: {
    title: 'Reveal or mask credentials',
    icon: Eye,
    when: () => currentProject() !== null,
    run: () => choose({ reveal: !currentProject()?.choices.reveal }),
  },
  compare: {
    title: 'Compare with Node after each run, or stop that',
    icon: GitCompareArrows,
    when: () => Boolean(currentProject()?.about?.runtime),
    run: () => choose({ runtime: currentProject()?.about?.runtime === 'both' ? 'quickjs' : 'both' }),
  },
  options: {
    title: 'Run options…',
    icon: SlidersHorizontal,
    shortcut: 'Mod+,',
    when: () => Boolean(currentProject()?.about),
    run: showOptions,
  },
} satisfies Record<string, Command>;
