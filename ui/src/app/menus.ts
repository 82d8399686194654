// Every command, under its heading in the native menu. The palette and the shortcuts read this too.

import { Command as CommandIcon, Monitor, Moon, Sun } from 'lucide-react';
import type { Theme } from '../backend';
import { paneCommands } from '../features/author/commands';
import { debugCommands } from '../features/debug/commands';
import { diffCommands } from '../features/diff/commands';
import { editorCommands, fileCommands } from '../features/editor/commands';
import { scriptCommands } from '../features/files/commands';
import { resultCommands, sourceCommands, stepCommands } from '../features/migrate/commands';
import { showPalette } from '../features/palette/Palette';
import { nextProblem } from '../features/problems/commands';
import { runCommands } from '../features/run/commands';
import { dialectCommands } from '../features/run/dialectCommands';
import { sampleCommands } from '../features/samples/commands';
import { acceptAll } from '../features/tests/commands';
import { traceCommands } from '../features/trace/commands';
import { bundleCommands, closeCommands } from '../features/welcome/commands';
import type { Command } from '../state/commands';
import { prefer } from '../state/preferences';
import { currentProject } from '../state/workspace';
import { views } from './views';

export const paletteCommand = {
  title: 'Command palette…',
  icon: CommandIcon,
  shortcut: 'Mod+K',
  run: (): unknown => showPalette(allCommands().filter((command) => command !== paletteCommand)),
} satisfies Command;

const viewCommands = views.map(({ id, title, icon }, index) => ({
  title: `${title} view`,
  icon,
  shortcut: `Mod+${index + 1}`,
  when: () => currentProject() !== null,
  run: () => prefer({ view: id }),
}));

export const themeCommands = {
  system: { title: 'Theme: follow the system', icon: Monitor, run: () => prefer({ theme: 'system' }) },
  light: { title: 'Theme: light', icon: Sun, run: () => prefer({ theme: 'light' }) },
  dark: { title: 'Theme: dark', icon: Moon, run: () => prefer({ theme: 'dark' }) },
} satisfies Record<Theme, Command>;

const heading = (title: string, ...groups: (Record<string, Command> | Command[])[]) => ({
  title,
  groups: groups.map((group): Command[] => Object.values(group)).filter((group) => group.length > 0),
});

export const menus = () => [
  heading('File', bundleCommands, scriptCommands, fileCommands, closeCommands),
  heading('Edit', editorCommands, traceCommands, debugCommands),
  heading('View', [paletteCommand], viewCommands, paneCommands, themeCommands),
  heading('Samples', sampleCommands, [acceptAll]),
  heading('Diff', diffCommands),
  heading('Run', runCommands, [nextProblem], dialectCommands()),
  heading('Migrate', sourceCommands, stepCommands, resultCommands),
];

export const allCommands = (): Command[] => menus().flatMap(({ groups }) => groups.flat());
