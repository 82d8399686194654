// What the back end reports: the open bundle and its run. Only the back end changes these.

import { create } from 'zustand';
import {
  act,
  type BundleAction,
  type Choices,
  type MigrationState,
  onEvent,
  type Phase,
  query,
  type RunState,
  type Workspace,
} from '../backend';
import { dismissFailures, showFailure, toast } from '../design/toasts';
import { afterDiff, takeAnswers } from './topics';
import { FLICKER_DELAY_MS, useLasting } from './useLasting';

// All are filled by `connect`, before anything is drawn.
export const useWorkspace = create<Workspace>(() => ({}) as Workspace);
export const useRun = create<RunState>(() => ({}) as RunState);
export const useMigration = create<MigrationState>(() => ({}) as MigrationState);

/** A reply can overtake an event, so the older of the two is dropped. */
function take<T extends { revision: number }>(store: { getState(): T; setState(state: T): void }, state: T) {
  if (!(store.getState().revision >= state.revision)) store.setState(state);
}

// With no bundle open, the welcome page shows the failure.
useWorkspace.subscribe(({ notice, project }, previous) => {
  if (project?.opening !== previous.project?.opening) dismissFailures();
  if (notice && project && notice !== previous.notice) toast(notice, 'warning');
});

/** A failure this shortly before a run may be of the very action that began it. */
const SAME_ACTION_MS = 1000;
let runBegan = 0;

// A run that begins later and gets through has most likely had the cause mended.
useRun.subscribe(({ phase }, previous) => {
  if (phase === 'running' && previous.phase !== 'running') runBegan = performance.now();
  if (phase === 'done' && previous.phase !== 'done') dismissFailures(runBegan - SAME_ACTION_MS);
});

/** Whether there is a run to stop. It lags, so that the native menu is not built anew at each keystroke. */
export const useCanStop = create<boolean>(() => false);
let stopTimer: ReturnType<typeof setTimeout> | undefined;

useRun.subscribe(({ phase }) => {
  if (phase === 'running' || phase === 'checking') {
    stopTimer ??= setTimeout(() => useCanStop.setState(true), FLICKER_DELAY_MS);
    return;
  }
  clearTimeout(stopTimer);
  stopTimer = undefined;
  useCanStop.setState(false);
});

export async function connect() {
  await onEvent((event) => {
    if (event.kind === 'workspace') take(useWorkspace, event.value);
    else if (event.kind === 'topics') takeAnswers(event.value);
    else if (event.kind === 'run') afterDiff(() => take(useRun, event.value));
    else if (event.kind === 'migration') take(useMigration, event.value);
    else showFailure(event.value);
  });
  const [workspace, run] = await Promise.all([query({ kind: 'workspace' }), query({ kind: 'run' })]);
  take(useWorkspace, workspace);
  take(useRun, run);
  take(useMigration, await query({ kind: 'migration' }));
}

export const currentProject = () => useWorkspace.getState().project;
export const useProject = () => useWorkspace((workspace) => workspace.project);
export const useAbout = () => useWorkspace((workspace) => workspace.project?.about);

/** The number of the open bundle. Numbers start at 1, so 0 means that none is open. */
export const currentOpening = () => currentProject()?.opening ?? 0;

/** Acts on the open bundle. A caller that has waited, as for a dialog, passes the `opening` from before the wait. */
export const actInBundle = (action: BundleAction, opening = currentOpening()) =>
  act({ kind: 'inBundle', opening, action });

const NOUNS = { document: 'document', documents: 'documents', step: 'step', steps: 'steps' };

/** The dialect's own words for a document and a step. */
export const useNouns = () => useAbout()?.nouns ?? NOUNS;

/** Whether the results are those of the text in the editor, or a run is about to make them so. */
export const isUnderWay = (phase: Phase) => !['blocked', 'waiting', 'stopped'].includes(phase);

/** Whether the run has been under way for long enough to say so. */
export function useSlowRun() {
  return useLasting(useRun((run) => run.phase === 'running'));
}

/** Whether the results have not been those of the text in the editor for long enough to say so. */
export const useStale = () => useLasting(useRun((run) => run.stale));

export const NO_CHOICES: Choices = {
  dialect: null,
  from: null,
  fromVersion: null,
  with: [],
  also: [],
  alsoFromVersions: {},
  encoding: null,
  options: {},
  timeLimit: null,
  runtime: null,
  allowsWeakConfinement: false,
  onlyScript: null,
  onlyDocuments: [],
  reveal: false,
};

/** Changes how the bundle runs, which runs it again. */
export async function choose(change: Partial<Choices>) {
  const { project } = await query({ kind: 'workspace' });
  if (project) await act({ kind: 'choose', choices: { ...project.choices, ...change } });
}
