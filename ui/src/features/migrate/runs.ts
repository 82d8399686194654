// What can be done to a run that wrote something: undo it, or carry it on.

import type { RunRecord } from '../../backend';
import { askChoice } from '../../design/dialogs';
import { currentProject } from '../../state/workspace';
import { isAddress } from './address';
import { askDatabase } from './dialogs';
import { isZip, migrate, review, startOver, useSteps } from './steps';

const undoMeans = (folder: string | null) =>
  folder === null
    ? 'Everything that it changed goes back to exactly what it was. What someone has edited since is left alone.'
    : `${isZip(folder) ? `${folder} is` : `The files that it wrote into ${folder} are`} taken back. What someone has edited since is left alone.`;

/** The journal keeps no password, so that of `database` is asked for. */
export async function undo(step: 'undo' | 'undoOne', run: string, folder: string | null, database?: string) {
  const question = { title: 'Undo this migration?', message: undoMeans(folder), confirm: 'Undo' };
  const start = (address: string | null) => migrate({ step, run, database: address });
  if (database) await askDatabase({ ...question, address: database, onSubmit: start });
  else if (await askChoice(question)) await start(null);
}

export function undoRecord({ id, out, inputs }: RunRecord) {
  // That is where its outcome shows.
  useSteps.setState({ showsHistory: true });
  return undo('undoOne', id, out, out === null ? inputs.find(isAddress) : undefined);
}

/** Only the bundle that began a run can end it. */
export function canResume({ state, bundle, version }: RunRecord) {
  const project = currentProject();
  return state === 'interrupted' && bundle === project?.name && version === project.about?.version;
}

/** Reviews the run's inputs, with its choices made. What it wrote already is not migrated twice. */
export async function resume({ id, out, inputs, again, allOrNothing }: RunRecord) {
  async function start(database: string | null) {
    await startOver();
    await migrate({ step: 'takeUp', run: id, database });
    const asZip = out !== null && isZip(out);
    useSteps.setState({ inPlace: out === null, asZip, [asZip ? 'zip' : 'folder']: out, allOrNothing });
    await review(again);
  }
  const address = inputs.find(isAddress);
  if (!address) return start(null);
  const message = `Log in to ${address} again, since passwords are never kept.`;
  await askDatabase({ title: 'Resume this migration', confirm: 'Review', message, address, onSubmit: start });
}
