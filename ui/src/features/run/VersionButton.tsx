import { ArrowRight, FileArchive, FolderOpen, Hash } from 'lucide-react';
import type { MouseEvent } from 'react';
import { type Project, pickPaths } from '../../backend';
import { Button } from '../../design/Button';
import { askText } from '../../design/dialogs';
import { fileName } from '../../design/format';
import { showMenu } from '../../design/menu';
import { choose, useProject } from '../../state/workspace';

const fromVersion = (version: string | null) => choose({ from: null, fromVersion: version });

async function pickOldBundle(directory: boolean) {
  const [from] = await pickPaths({ title: 'Choose the bundle that is installed now', directory });
  if (from) await choose({ from, fromVersion: null });
}

export const askOldVersion = () =>
  askText({
    title: 'Migrate from',
    label: 'The version installed now',
    confirm: 'Use',
    onSubmit: fromVersion,
  });

function showVersions(event: MouseEvent, { about, choices }: Project) {
  const known = new Set([...(about?.startingVersions ?? []), choices.fromVersion ?? []].flat());
  void showMenu(
    event,
    [
      {
        title: "From the bundle's default",
        checked: !choices.from && !choices.fromVersion,
        run: () => fromVersion(null),
      },
      ...(choices.from ? [{ title: `From ${fileName(choices.from)}`, checked: true, run: () => {} }] : []),
      ...[...known].map((version) => ({
        title: `From ${version}`,
        checked: version === choices.fromVersion,
        run: () => fromVersion(version),
      })),
    ],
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
      onClick={(event) => showVersions(event, project)}
    >
      {project.about.fromVersion ?? 'any'}
      <ArrowRight role="img" aria-label="to" />
      {project.about.version || 'latest'}
    </Button>
  );
}
