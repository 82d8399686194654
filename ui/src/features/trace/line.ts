// From a line of a script to the changes that it made.

import { create } from 'zustand';
import type { Cause, ScriptLine } from '../../backend';
import { prefer } from '../../state/preferences';
import { useWorkspace } from '../../state/workspace';

interface Lines {
  /** Where the editor's cursor is. The diff marks that line's changes. */
  cursor: ScriptLine | null;
  /** The line whose changes alone the overview lists. */
  only: ScriptLine | null;
}

export const useLines = create<Lines>(() => ({ cursor: null, only: null }));

useWorkspace.subscribe(({ project }, previous) => {
  if (project?.opening !== previous.project?.opening) useLines.setState({ cursor: null, only: null });
});

export const lineOf = (cause: Cause | null) => (cause && 'line' in cause ? cause.line : null);

const sameLine = (first: ScriptLine | null, second: ScriptLine | null) =>
  first !== null && first.file === second?.file && first.line === second.line;

export const useIsAtCursor = (cause: Cause | null) =>
  useLines(({ cursor }) => sameLine(lineOf(cause), cursor));

export function moveCursor(cursor: ScriptLine) {
  if (!sameLine(cursor, useLines.getState().cursor)) useLines.setState({ cursor });
}

export function showChangesOfCursor() {
  useLines.setState(({ cursor }) => ({ only: cursor }));
  prefer({ diffTab: 'overview' });
}
