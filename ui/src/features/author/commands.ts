import {
  CircleAlert,
  Code,
  FileDiff,
  Files,
  FlaskConical,
  Folder,
  PackageCheck,
  PanelBottom,
  SquareTerminal,
  Telescope,
  Timer,
} from 'lucide-react';
import type { BottomTab } from '../../backend';
import { focusPane } from '../../design/Pane';
import type { Command } from '../../state/commands';
import { prefer, usePreferences } from '../../state/preferences';
import { authoring } from '../../state/view';

const focusing = (pane: string) => ({
  when: authoring,
  run() {
    if (pane === 'editor') prefer({ diffWide: false });
    focusPane(pane);
  },
});

const showing = (bottomTab: BottomTab) => ({
  when: authoring,
  run() {
    prefer({ bottomTab, bottomOpen: true });
    focusPane('bottom');
  },
});

export const paneCommands = {
  files: { title: 'Go to the files', icon: Folder, shortcut: 'Alt+1', ...focusing('files') },
  samples: { title: 'Go to the samples', icon: Files, shortcut: 'Alt+2', ...focusing('samples') },
  editor: { title: 'Go to the editor', icon: Code, shortcut: 'Alt+3', ...focusing('editor') },
  diff: { title: 'Go to the diff', icon: FileDiff, shortcut: 'Alt+4', ...focusing('diff') },
  problems: { title: 'Show problems', icon: CircleAlert, shortcut: 'Alt+5', ...showing('problems') },
  console: { title: 'Show the console', icon: SquareTerminal, shortcut: 'Alt+6', ...showing('console') },
  timing: { title: 'Show timing', icon: Timer, shortcut: 'Alt+7', ...showing('timing') },
  tests: { title: 'Show the accepted results', icon: FlaskConical, shortcut: 'Alt+8', ...showing('tests') },
  explore: {
    title: 'Explore variants of the samples',
    icon: Telescope,
    shortcut: 'Alt+9',
    ...showing('explore'),
  },
  release: { title: 'Check the release', icon: PackageCheck, shortcut: 'Alt+0', ...showing('release') },
  bottom: {
    title: 'Show or hide the bottom pane',
    icon: PanelBottom,
    shortcut: 'Mod+J',
    when: authoring,
    run: () => prefer({ bottomOpen: !usePreferences.getState().bottomOpen }),
  },
} satisfies Record<string, Command>;
