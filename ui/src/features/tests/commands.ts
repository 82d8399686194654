import { CheckCheck } from 'lucide-react';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { prefer } from '../../state/preferences';
import { authoring } from '../../state/view';
import { actInBundle, currentProject, useRun } from '../../state/workspace';

export const showTests = () => prefer({ bottomTab: 'tests', bottomOpen: true });

/** Records the result of one sample, or of all. The pass is sent along, so that no unseen result is accepted. */
export async function accept(source: string | null) {
  const { tests } = useRun.getState();
  if (!tests) return showTests();
  await actInBundle({ kind: 'accept', source, pass: tests.pass });
  const unsaved = currentProject()?.buffers.some((buffer) => buffer.unsaved);
  toast(
    unsaved ? 'Accepted. Save your text too, or the saved bundle will not give this result.' : 'Accepted',
  );
}

export const acceptAll = {
  title: 'Accept all results',
  icon: CheckCheck,
  when: () => authoring() && currentProject()?.writable === true,
  run: () => accept(null),
} satisfies Command;
