// The one module that talks to the back end. `generated.ts` and `labels.ts` are written from Rust.

import { invoke } from '@tauri-apps/api/core';
import { listen } from '@tauri-apps/api/event';
import { getCurrentWebview } from '@tauri-apps/api/webview';
import { getCurrentWindow } from '@tauri-apps/api/window';
import { open, save } from '@tauri-apps/plugin-dialog';
import type { Action, Answer, Event, Query, Remedy, StudioError, Theme } from './generated';

export type * from './generated';
export * from './labels';

export type QueryOf<Kind> = Extract<Query, { kind: Kind }>;
type Answers = { [Variant in Answer as Variant['kind']]: Variant['value'] };
export type AnswerTo<Kind extends Query['kind']> = Answers[Kind];

class BackendError extends Error {
  readonly remedies: Remedy[];

  constructor({ message, remedies }: StudioError) {
    super(message);
    this.remedies = remedies;
  }
}

/** What the user can do about something that was thrown. */
export const remediesOf = (error: unknown) => (error instanceof BackendError ? error.remedies : []);

function call<T>(command: string, payload: Record<string, unknown>) {
  return invoke<T>(command, payload).catch((error: StudioError | string) => {
    throw typeof error === 'string' ? new Error(error) : new BackendError(error);
  });
}

let lastAction: Promise<unknown> = Promise.resolve();
let unanswered = 0;

/** Changes something. Actions take effect in the order given: a save never overtakes an edit. */
export function act(action: Action): Promise<void> {
  const send = () => call<void>('act', { action });
  const done = unanswered++ === 0 ? send() : lastAction.then(send);
  lastAction = done.catch(() => {}).then(() => unanswered--);
  return done;
}

/** Reads something, after every action given so far has taken effect. */
export async function query<Asked extends Query>(asked: Asked): Promise<AnswerTo<Asked['kind']>> {
  await lastAction;
  return (await call<{ value: AnswerTo<Asked['kind']> }>('query', { query: asked })).value;
}

export const onEvent = (hear: (event: Event) => void) =>
  listen<Event>('studio', ({ payload }) => hear(payload));

export interface MenuHeading {
  title: string;
  groups: { id: string; title: string; accelerator?: string; enabled: boolean }[][];
}

export const setMenu = (headings: MenuHeading[]) => call<void>('set_menu', { headings });

export const onMenu = (hear: (id: string) => void) => listen<string>('menu', ({ payload }) => hear(payload));

export function onDrag(hover: (over: boolean) => void, drop: (paths: string[]) => void) {
  return getCurrentWebview().onDragDropEvent(({ payload }) => {
    if (payload.type === 'enter') hover(payload.paths.length > 0);
    else if (payload.type !== 'over') hover(false);
    if (payload.type === 'drop' && payload.paths.length > 0) drop(payload.paths);
  });
}

const freeDialogs = () => call<void>('free_dialogs', {});

/** A native dialog. The list is empty when the user cancels. */
export async function pickPaths(options: { title: string; directory?: boolean; multiple?: boolean }) {
  return [(await open(options).finally(freeDialogs)) ?? []].flat();
}

/** A native dialog, which asks before it gives the name of a file that exists. */
export const pickNewPath = (options: { title: string; defaultPath: string }) =>
  save(options).finally(freeDialogs);

export const setTitle = (title: string) => getCurrentWindow().setTitle(title);

export const setNativeTheme = (theme: Theme) =>
  getCurrentWindow().setTheme(theme === 'system' ? null : theme);

export const destroyWindow = () => lastAction.then(() => getCurrentWindow().destroy());

/** The window stays open until `decide` calls `destroyWindow`. */
export function onCloseRequested(decide: () => void) {
  return getCurrentWindow().onCloseRequested((event) => {
    event.preventDefault();
    decide();
  });
}
