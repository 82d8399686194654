import {
  ArrowDown,
  ArrowUp,
  ChevronLeft,
  ChevronRight,
  Columns2,
  Copy,
  EyeOff,
  Layers,
  List,
  Maximize2,
} from 'lucide-react';
import { createRef } from 'react';
import { type DiffTab, query } from '../../backend';
import { copy } from '../../design/clipboard';
import { askText } from '../../design/dialogs';
import type { ListHandle } from '../../design/PagedList';
import type { Command } from '../../state/commands';
import { moveTo, select, usePlace } from '../../state/place';
import { prefer, usePreferences } from '../../state/preferences';
import { authoring } from '../../state/view';

/** The list that the diff pane shows now. */
export const diffList = createRef<ListHandle>();

async function goToNeighbour(forward: boolean, changed: boolean) {
  const { selection, hidden } = usePlace.getState();
  if (selection) select(await query({ kind: 'neighbour', selection, hidden, forward, changed }));
}

let lastMove: Promise<unknown> = Promise.resolve();

/** Each move starts from where the one before it ended, however fast the keys come. */
const inTurn = (move: () => Promise<unknown>) => () => {
  const moved = lastMove.then(move);
  lastMove = moved.catch(() => {});
  return moved;
};

/** Past the last change in view, goes on to the next step or document that has one. */
const jump = (forward: boolean) =>
  inTurn(async () => (await diffList.current?.jump(forward)) || goToNeighbour(forward, true));

function copyPatch() {
  const { selection } = usePlace.getState();
  return selection && copy('the patch', query({ kind: 'text', selection, part: { kind: 'patch' } }));
}

export function hidePath(path: string) {
  moveTo({ hidden: [...new Set([...usePlace.getState().hidden, path])] });
}

function askPathToHide() {
  return askText({
    title: 'Hide a path as noise',
    hint: 'Changes at or below it are left out of the diff and the overview. They are still made.',
    label: 'Path, where * stands for any key or index',
    placeholder: 'parameter.poses.*.updated',
    confirm: 'Hide',
    onSubmit: hidePath,
  });
}

const showing = (diffTab: DiffTab) => ({ when: authoring, run: () => prefer({ diffTab }) });

export const diffCommands = {
  changes: { title: 'Show the list of changes', icon: List, shortcut: 'Mod+Shift+C', ...showing('changes') },
  sides: { title: 'Show side by side', icon: Columns2, shortcut: 'Mod+Shift+D', ...showing('sides') },
  overview: { title: 'Show the overview', icon: Layers, shortcut: 'Mod+Shift+A', ...showing('overview') },
  wide: {
    title: 'Widen or narrow the diff',
    icon: Maximize2,
    shortcut: 'Mod+Shift+M',
    when: authoring,
    run: () => prefer({ diffWide: !usePreferences.getState().diffWide }),
  },
  next: { title: 'Next change', icon: ArrowDown, shortcut: 'F7', when: authoring, run: jump(true) },
  previous: {
    title: 'Previous change',
    icon: ArrowUp,
    shortcut: 'Shift+F7',
    when: authoring,
    run: jump(false),
  },
  nextStep: {
    title: 'Next step',
    icon: ChevronRight,
    shortcut: 'F6',
    when: authoring,
    run: inTurn(() => goToNeighbour(true, false)),
  },
  previousStep: {
    title: 'Previous step',
    icon: ChevronLeft,
    shortcut: 'Shift+F6',
    when: authoring,
    run: inTurn(() => goToNeighbour(false, false)),
  },
  copyPatch: { title: "Copy the document's patch", icon: Copy, when: authoring, run: copyPatch },
  hide: { title: 'Hide a path…', icon: EyeOff, when: authoring, run: askPathToHide },
} satisfies Record<string, Command>;
