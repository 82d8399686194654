// Commands: one description serves the palette, the native menu, shortcuts and buttons.

import type { LucideIcon } from 'lucide-react';
import { keyNames } from '../design/shortcut';
import { dismissFailures, showFailure } from '../design/toasts';

export interface Command {
  title: string;
  icon?: LucideIcon;
  shortcut?: string;
  /** Whether it can run now. Without this it always can. */
  when?: () => boolean;
  run: () => unknown;
}

export const canRun = (command: Command) => command.when?.() ?? true;

/** Runs something for a click or a key, and shows why if it fails. A success ends the failures before it. */
export async function attempt(run: () => unknown) {
  const began = performance.now();
  try {
    await run();
    dismissFailures(began);
  } catch (error) {
    showFailure(error);
  }
}

/** The props that make a button run a command. */
export function buttonFor<C extends Command>({ title, shortcut, icon, run }: C) {
  return {
    icon: icon as C['icon'],
    title: shortcut ? `${title} (${keyNames(shortcut).join('+')})` : title,
    onClick: () => attempt(run),
  };
}
