import { ArrowRight, FileArchive, FolderOpen, Hash, Tag } from 'lucide-react';
import { type EarlierRelease, type Project, pickPaths, query } from '../../backend';
import { Button } from '../../design/Button';
import { askText, Dialog } from '../../design/dialogs';
import { fileName } from '../../design/format';
import { type MenuItem, showMenu } from '../../design/menu';
import { showOverlay } from '../../design/overlay';
import { showFailure } from '../../design/toasts';
import { choose, currentProject, useProject } from '../../state/workspace';

const fromVersion = (version: string | null) => choose({ from: null, fromVersion: version });

async function pickOldBundle(directory: boolean) {
  const [from] = await pickPaths({ title: 'Choose the bundle that is installed now', directory });
  if (from) await choose({ from, fromVersion: null });
}

/** `known` are the versions that the bundle names. */
export const askVersion = (known: string[], onSubmit: (version: string) => unknown) =>
  askText({
    title: 'Migrate from',
    hint: known.length > 0 ? `The bundle knows ${known.slice(0, MOST_RELEASES).join(', ')}.` : undefined,
    label: 'The version installed now',
    confirm: 'Use',
    onSubmit,
  });

const askOldVersion = () => askVersion(currentProject()?.about?.startingVersions ?? [], fromVersion);

/** A menu holds this many releases, and a dialog the others. */
const MOST_RELEASES = 8;

const fromRelease = (from: string) => choose({ from, fromVersion: null });

function askRelease(releases: EarlierRelease[]) {
  return showOverlay((close) => (
    <Dialog
      title="Migrate from"
      confirm="Use"
      close={close}
      onSubmit={(form) => fromRelease(String(form.get('from')))}
    >
      <label className="labelled">
        <span>A release in the repository's history</span>
        <select className="field" name="from">
          {releases.map(({ name, from }) => (
            <option key={from} value={from}>
              {name}
            </option>
          ))}
        </select>
      </label>
    </Dialog>
  ));
}

/** Where the history cannot be read, the one item says why. */
async function releaseItems(chosen: string | null): Promise<MenuItem[]> {
  try {
    const releases = await query({ kind: 'releases' });
    const isListed = ({ from }: EarlierRelease, at: number) => at < MOST_RELEASES || from === chosen;
    const items = releases.filter(isListed).map(({ name, from }) => ({
      title: `From the release ${name}`,
      checked: from === chosen,
      run: () => fromRelease(from),
    }));
    const more = { title: 'An earlier release…', icon: Tag, run: () => askRelease(releases) };
    return items.length < releases.length ? [...items, more] : items;
  } catch (error) {
    return [{ title: 'A release from git…', icon: Tag, run: () => showFailure(error) }];
  }
}

async function showVersions(button: Element, { about, choices }: Project) {
  const known = new Set([...(about?.startingVersions ?? []), choices.fromVersion ?? []].flat());
  const releases = await releaseItems(choices.from);
  const other = releases.some(({ checked }) => checked) ? null : choices.from;
  await showMenu(
    button,
    [
      {
        title: "From the bundle's default",
        checked: !choices.from && !choices.fromVersion,
        run: () => fromVersion(null),
      },
      ...(other ? [{ title: `From ${fileName(other)}`, checked: true, run: () => {} }] : []),
      ...[...known].map((version) => ({
        title: `From ${version}`,
        checked: version === choices.fromVersion,
        run: () => fromVersion(version),
      })),
    ],
    releases,
    [
      { title: 'Another version…', icon: Hash, run: askOldVersion },
      { title: 'An older bundle folder…', icon: FolderOpen, run: () => pickOldBundle(true) },
      { title: 'An older archive…', icon: FileArchive, run: () => pickOldBundle(false) },
    ],
  );
}

/** Shows which version is migrated to which, and chooses the one to start from. */
export function VersionButton() {
  const project = useProject();
  if (!project?.about) return null;
  return (
    <Button
      look="quiet"
      className="versions figures"
      title="Choose the version to migrate from"
      aria-haspopup="menu"
      onClick={(event) => showVersions(event.currentTarget, project)}
    >
      {project.about.fromVersion ?? 'any'}
      <ArrowRight role="img" aria-label="to" />
      {project.about.version || 'latest'}
    </Button>
  );
}
