// What the user says about a ticket once its review shows the need: further bundles, starting versions, the encoding.

import { type Choices, type EncodingPreview, query } from '../../backend';
import { Dialog } from '../../design/dialogs';
import { showMenu } from '../../design/menu';
import { showOverlay } from '../../design/overlay';
import { ScrollRegion } from '../../design/ScrollRegion';
import { authoring } from '../../state/view';
import { choose, currentProject, useMigration } from '../../state/workspace';
import { askBundle } from '../remedies/dialogs';
import { askVersion } from '../run/VersionButton';
import { currentStep, review } from './steps';

/** A review that is on show is made again, so that it shows what the choice leads to. */
export async function chooseForReview(change: Partial<Choices>) {
  await choose(change);
  if (!authoring() && currentStep() !== 'choose') await review(useMigration.getState().again);
}

export const askFurtherBundle = () =>
  askBundle('A further bundle, or a folder of bundles', (path) =>
    chooseForReview({ also: [...(currentProject()?.choices.also ?? []), path] }),
  );

/** Of the open bundle, or of the further one with this name. */
export function startingVersionOf(name?: string | null) {
  const { about, choices } = currentProject() ?? {};
  const other = about?.also.find((bundle) => bundle.name === name);
  const { startingVersions = [], fromVersion = null } = other ?? about ?? {};
  const set = (version: string) =>
    chooseForReview(
      other
        ? { alsoFromVersions: { ...choices?.alsoFromVersions, [other.name]: version } }
        : { from: null, fromVersion: version },
    );
  return { known: startingVersions, shown: fromVersion, set, ask: () => askVersion(startingVersions, set) };
}

export function showStartingVersions(anchor: Element, name: string | null) {
  const { known, shown, set, ask } = startingVersionOf(name);
  const item = (version: string) => ({
    title: `From ${version}`,
    checked: version === shown,
    run: () => (version === shown ? undefined : set(version)),
  });
  return showMenu(
    anchor,
    ...[known.map(item), [{ title: 'Another version…', run: ask }]].filter((group) => group.length > 0),
  );
}

function Encodings({ preview: { file, readings }, close }: { preview: EncodingPreview; close: () => void }) {
  const chosen = currentProject()?.choices.encoding;
  const submit = (form: FormData) => {
    if (!form.has('encoding')) throw new Error('Choose the line that reads right.');
    return chooseForReview({ encoding: String(form.get('encoding')) });
  };
  return (
    <Dialog title="Which of these reads right?" confirm="Use" close={close} onSubmit={submit}>
      <p>
        <bdi>{file}</bdi> was saved with an older character set. Your choice holds for all such files, and
        they are written back in it.
      </p>
      <ScrollRegion label="Character sets">
        <div className="encodings" role="radiogroup" aria-label="Character sets">
          {readings.map(({ name, languages, excerpt }) => (
            <label key={name}>
              <input type="radio" name="encoding" value={name} defaultChecked={name === chosen} />
              <span className="grow">
                <bdi className="clip">{excerpt}</bdi>
                <small className="faint">
                  {languages} · {name}
                </small>
              </span>
            </label>
          ))}
          {readings.length === 0 && <p>None of them can read it. Ask for the file again, saved as UTF-8.</p>}
        </div>
      </ScrollRegion>
    </Dialog>
  );
}

export async function askEncoding() {
  const preview = await query({ kind: 'encodings' });
  await showOverlay((close) => <Encodings preview={preview} close={close} />);
}
