// Where the user is in the open bundle: tabs, selection, hidden paths. Every pane shares it.

import { useRef } from 'react';
import { create } from 'zustand';
import { act, type Place, type Selection } from '../backend';
import { showFailure } from '../design/toasts';
import { currentOpening, currentProject, useRun, useWorkspace } from './workspace';

const NOWHERE: Place = { tabs: null, file: null, selection: null, hidden: [], cursors: {} };

export const usePlace = create<Place>(() => NOWHERE);

/** A line that the editor is asked to show. */
export const useWantedLine = create<{
  wanted?: { file: string; line: number; column: number; focus: boolean };
}>(() => ({}));

export function moveTo(change: Partial<Place>) {
  if (!currentProject()) return;
  usePlace.setState(change);
  act({ kind: 'moveTo', opening: currentOpening(), place: usePlace.getState() }).catch(showFailure);
}

export const useSelection = () => usePlace((place) => place.selection);

/** An `anchorKey` for a list that opens on what matters most, and follows the selection only once that moves. */
export function useLaterSelection() {
  const selection = useSelection();
  const seen = useRef({ first: selection, hasMoved: false }).current;
  seen.first ??= selection;
  seen.hasMoved ||= !sameSelection(seen.first, selection);
  return seen.hasMoved ? JSON.stringify(selection) : undefined;
}

export const sameSelection = (first: Selection | null, second: Selection | null) =>
  first?.document === second?.document && first?.step === second?.step;

export function select(selection: Selection | null) {
  if (selection && !sameSelection(selection, usePlace.getState().selection)) moveTo({ selection });
}

export function showFile(file: string) {
  const { tabs, file: shown } = usePlace.getState();
  if (file !== shown) moveTo({ file, tabs: tabs?.includes(file) ? tabs : [...(tabs ?? []), file] });
}

export function showLine(at: { file: string; line: number; column?: number } | null, focus = false) {
  if (!at) return;
  showFile(at.file);
  useWantedLine.setState({ wanted: { column: 0, ...at, focus } });
}

/** The events for a bundle and for its run arrive in any order, so each of them calls this. */
function selectFallback() {
  const { opening, fallback } = useRun.getState();
  if (fallback && opening === currentOpening()) select({ document: fallback, step: null });
}

useWorkspace.subscribe(({ project, place }, previous) => {
  if (project?.opening !== previous.project?.opening) {
    usePlace.setState(place);
    selectFallback();
  }
  if (project?.about && usePlace.getState().tabs === null) {
    const scripts = project.files.filter((file) => file.kind === 'script');
    // In a chain of scripts, the author is most likely working on the last.
    const first = scripts.at(project.about.isChain ? -1 : 0);
    if (first) showFile(first.path);
  }
});

useRun.subscribe(selectFallback);
