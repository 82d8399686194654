// Where the user is on the way from choosing to the outcome, and what they chose on it.

import { create } from 'zustand';
import {
  type Asked,
  act,
  type EntryFilter,
  type MigrateAction,
  type MigrationState,
  type WayOut,
} from '../../backend';
import { useMigration, useWorkspace } from '../../state/workspace';

export type Step = 'choose' | 'review' | 'write' | 'outcome';

export const NO_FILTER: EntryFilter = { standing: null, text: '' };

const NO_DESTINATION = {
  /** Each is `null` until the user chooses, and a suggestion stands in. */
  inPlace: null as boolean | null,
  asZip: null as boolean | null,
  folder: null as string | null,
  zip: null as string | null,
  allOrNothing: false,
  overwrite: false,
};

const START = {
  ...NO_DESTINATION,
  wanted: 'choose' as Step,
  showsHistory: false,
  filter: NO_FILTER,
  /** The document whose account is shown, or `null` for the overview. */
  entry: null as number | null,
  /** The review follows an answer, so it has the same documents and the user stays with theirs. */
  keepsPlace: false,
};

export const useSteps = create(() => START);

export const migrate = (action: MigrateAction) => act({ kind: 'migrate', action });

/** The step that the user wants, as far as the back end's state allows it. */
function stepOf({ work, review, outcome }: MigrationState, wanted: Step): Step {
  if (work?.doing === 'reviewing') return 'review';
  if (work?.doing === 'writing') return 'write';
  if (outcome) return 'outcome';
  if (!review) return 'choose';
  return wanted === 'write' && !canWrite(review) ? 'review' : wanted;
}

export const canWrite = (review: MigrationState['review']) =>
  review !== null &&
  review.stale === null &&
  !review.hasChangedSinceStop &&
  review.counts.changed + review.counts.answered > 0;

export const currentStep = () => stepOf(useMigration.getState(), useSteps.getState().wanted);

export const useStep = () =>
  stepOf(
    useMigration(),
    useSteps((steps) => steps.wanted),
  );

export const goTo = (wanted: Step) => useSteps.setState({ wanted, showsHistory: false });

// These move first and ask afterwards, so that a slow reply cannot undo the user's next click.
export function review(again = false) {
  goTo('review');
  useSteps.setState({ keepsPlace: false });
  return migrate({ step: 'review', again });
}

export function answer(asked: Asked, way: WayOut | null) {
  useSteps.setState({ keepsPlace: true });
  return migrate({ step: 'answer', asked, way });
}

export function startOver() {
  useSteps.setState(START);
  return migrate({ step: 'startOver' });
}

/** Files go into a new folder, and an archive into a new zip, since that cannot harm the originals. */
export function destination() {
  const { inPlace, asZip, folder, zip, allOrNothing, overwrite } = useSteps.getState();
  const { review, hasDatabase, hasArchive } = useMigration.getState();
  return {
    inPlace: !hasArchive && (inPlace ?? hasDatabase),
    asZip: asZip ?? hasArchive,
    folder: folder ?? review?.suggestedFolder ?? '',
    zip: zip ?? review?.suggestedZip ?? '',
    allOrNothing,
    overwrite,
  };
}

export const isZip = (path: string) => /\.zip$/i.test(path.trim());

/** The path to write to, as it was typed. A zip's name gets its ending. */
export function typedOutput() {
  const { asZip, folder, zip } = destination();
  if (!asZip) return folder.trim();
  return isZip(zip) || zip.trim() === '' ? zip.trim() : `${zip.trim()}.zip`;
}

export async function write() {
  const { review } = useMigration.getState();
  const { inPlace, asZip, folder, zip, allOrNothing, overwrite } = destination();
  if (!review) return;
  const choices = { folder: inPlace ? null : typedOutput(), allOrNothing, overwrite: overwrite && !inPlace };
  await migrate({ step: 'write', review: review.number, choices });
  // A second try must go where the first went, and not to the next free name.
  useSteps.setState({ inPlace, asZip, folder, zip });
}

useWorkspace.subscribe(({ project }, previous) => {
  if (project?.opening !== previous.project?.opening) useSteps.setState(START);
});

useMigration.subscribe(({ review, sources, work }, previous) => {
  if (review?.number !== previous.review?.number) {
    const { keepsPlace, entry } = useSteps.getState();
    const stays = keepsPlace && (review !== null || work?.doing === 'reviewing');
    useSteps.setState({ filter: NO_FILTER, entry: stays ? entry : null, keepsPlace: stays && !review });
  }
  if (sources === 0 && previous.sources > 0) useSteps.setState(NO_DESTINATION);
});
