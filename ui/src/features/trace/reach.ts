// Looks for a sample that reaches a branch which none does yet.

import { query } from '../../backend';
import { askChoice } from '../../design/dialogs';
import { counted } from '../../design/format';
import { toast } from '../../design/toasts';
import { usePlace } from '../../state/place';
import { actInBundle, currentOpening } from '../../state/workspace';

/** The branch begins at this place of the file on show. */
export async function findSample(line: number, column: number) {
  const [file, opening] = [usePlace.getState().file, currentOpening()];
  if (!file) return;
  const { tried, found } = await query({ kind: 'reach', at: { file, line, column } });
  if (found === null) {
    return toast(
      `None of ${counted(tried, 'document')} reaches that branch. It may need a sample written by hand.`,
      'warning',
    );
  }
  const question = {
    title: 'A sample reaches this branch',
    message: `It is reached where ${found}.`,
    confirm: 'Keep as a sample',
  };
  if (await askChoice(question)) await actInBundle({ kind: 'keepFound', label: found }, opening);
}
