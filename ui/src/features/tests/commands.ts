import { CheckCheck } from 'lucide-react';
import type { Selection } from '../../backend';
import { askChoice } from '../../design/dialogs';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { prefer } from '../../state/preferences';
import { authoring } from '../../state/view';
import { actInBundle, currentOpening, currentProject, useRun } from '../../state/workspace';

export const showTests = () => prefer({ bottomTab: 'tests', bottomOpen: true });

/** `mstudio test` knows only the options in studio.toml, so a result is accepted along with them or not at all. */
async function maySaveChoices() {
  if (!currentProject()?.hasUnsavedChoices) return true;
  const message =
    'The run options differ from those in studio.toml. Tests elsewhere need them to give this result.';
  return Boolean(
    await askChoice({ title: 'Save the run options too?', message, confirm: 'Save and accept' }),
  );
}

function sayAccepted(what: string) {
  const unsaved = currentProject()?.buffers.some((buffer) => buffer.unsaved);
  toast(unsaved ? `${what}. Save your text too, or the saved bundle will not give this result.` : what);
}

/** Records the result of one sample, or of all. The pass is sent along, so that no unseen result is accepted. */
export async function accept(source: string | null) {
  const [{ tests }, opening] = [useRun.getState(), currentOpening()];
  if (!tests) return showTests();
  if (!(await maySaveChoices())) return;
  await actInBundle({ kind: 'accept', source, pass: tests.pass }, opening);
  sayAccepted('Accepted');
}

/** Copies a document, or one element of it, to the bundle's samples, and accepts its result. */
export async function keepAsTest(selection: Selection) {
  const opening = currentOpening();
  if (!(await maySaveChoices())) return;
  await actInBundle({ kind: 'keepAsTest', selection }, opening);
  sayAccepted('Kept as a test');
}

export const acceptAll = {
  title: 'Accept all results',
  icon: CheckCheck,
  when: () => authoring() && currentProject()?.writable === true,
  run: () => accept(null),
} satisfies Command;
