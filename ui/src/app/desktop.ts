// Joins the page to the desktop: native menu, shortcuts, title, theme, dropped files and closing.

import { create } from 'zustand';
import { act, onCloseRequested, onDrag, onMenu, setMenu, setNativeTheme, setTitle } from '../backend';
import { hasOverlay } from '../design/overlay';
import { isPressed } from '../design/shortcut';
import { showFailure } from '../design/toasts';
import { useSteps } from '../features/migrate/steps';
import { closeCommands } from '../features/welcome/commands';
import { attempt, type Command, canRun } from '../state/commands';
import { usePlace } from '../state/place';
import { usePreferences } from '../state/preferences';
import { currentProject, useCanStop, useMigration, useWorkspace } from '../state/workspace';
import { allCommands, menus, paletteCommand } from './menus';
import { viewNamed } from './views';

export const useDragging = create(() => ({ over: false }));

function runIfAble(command: Command | undefined) {
  if (command && canRun(command) && !hasOverlay()) void attempt(command.run);
}

function onKeyDown(event: KeyboardEvent) {
  // What users of other editors try first.
  const asksPalette = ['Mod+P', 'Mod+Shift+P'].some((shortcut) => isPressed(shortcut, event));
  const pressed = ({ shortcut }: Command) => shortcut && isPressed(shortcut, event);
  const command = asksPalette ? paletteCommand : allCommands().filter(pressed).find(canRun);
  if (!command || hasOverlay()) return;
  event.preventDefault();
  event.stopPropagation();
  runIfAble(command);
}

function dropped([path, ...inputs]: string[]) {
  if (!path || hasOverlay()) return;
  const view = viewNamed(usePreferences.getState().view);
  void attempt(() =>
    currentProject() ? view.onDrop([path, ...inputs]) : act({ kind: 'drop', paths: [path, ...inputs] }),
  );
}

/** Calls `apply` with what `read` gives, now and whenever that changes. Resolves after the first call. */
function mirror<T>(read: () => T, apply: (value: T) => Promise<unknown>) {
  let last: string;
  let applied: Promise<unknown> = Promise.resolve();
  function check() {
    const value = read();
    if (JSON.stringify(value) === last) return;
    last = JSON.stringify(value);
    applied = applied.then(() => apply(value)).catch(showFailure);
  }
  for (const store of [useWorkspace, usePreferences, usePlace, useMigration, useSteps, useCanStop])
    store.subscribe(check);
  check();
  return applied;
}

function nativeMenu() {
  const item = (command: Command) => ({
    id: command.title,
    title: command.title,
    accelerator: command.shortcut?.replace('Mod', 'CmdOrCtrl'),
    enabled: canRun(command),
  });
  return menus().map(({ title, groups }) => ({ title, groups: groups.map((group) => group.map(item)) }));
}

function title() {
  const project = currentProject();
  const unsaved = project?.buffers.some((buffer) => buffer.unsaved);
  return project ? `${unsaved ? '● ' : ''}${project.name} – Migration Studio` : 'Migration Studio';
}

function theme() {
  const { theme } = usePreferences.getState();
  document.documentElement.dataset.theme = theme;
  return theme;
}

export async function joinDesktop() {
  addEventListener('keydown', onKeyDown, { capture: true });
  // The web view's own menu offers Back and Reload, which mean nothing here.
  addEventListener('contextmenu', (event) => {
    if (!(event.target as Element).closest('input, textarea, .cm-content')) event.preventDefault();
  });
  void mirror(title, setTitle);
  void mirror(theme, setNativeTheme);
  await Promise.all([
    // The menu bar takes its room from the page, which would jump if it were drawn first.
    mirror(nativeMenu, setMenu),
    onMenu((id) => runIfAble(allCommands().find((command) => command.title === id))),
    onDrag((over) => useDragging.setState({ over }), dropped),
    onCloseRequested(() => void attempt(closeCommands.quit.run)),
  ]);
}
