import { ChevronDown, FolderX } from 'lucide-react';
import { act } from '../../backend';
import { Button } from '../../design/Button';
import { Empty, Loading } from '../../design/feedback';
import { fileName } from '../../design/format';
import { showMenu } from '../../design/menu';
import { attempt } from '../../state/commands';
import { showFile, usePlace } from '../../state/place';
import { choose, NO_CHOICES, useWorkspace } from '../../state/workspace';
import { EditorPane } from '../editor/EditorPane';
import { RemedyButtons } from '../remedies/Remedies';
import { closeCommands } from './commands';
import './welcome.css';

/** A bundle that is still being read, or that could not be. */
export function Unopened() {
  const { project, dialects } = useWorkspace();
  const file = usePlace((place) => place.file);
  if (!project?.failure) return <Loading title={`Opening ${project?.name}…`} />;
  const hasChoices = JSON.stringify({ ...NO_CHOICES, ...project.choices }) !== JSON.stringify(NO_CHOICES);
  const hosts = dialects.map(({ name, title }) => ({
    title,
    run: () => choose({ dialect: name, options: {} }),
  }));
  const actions = (
    <>
      <Button look="primary" onClick={() => attempt(closeCommands.close.run)}>
        Back to the start
      </Button>
      {project.files.map(
        ({ path }) =>
          path !== file && (
            <Button key={path} onClick={() => showFile(path)}>
              Edit {fileName(path)}
            </Button>
          ),
      )}
      <RemedyButtons remedies={project.failureRemedies} />
      <Button onClick={() => attempt(() => act({ kind: 'run' }))}>Try again</Button>
      {hasChoices && <Button onClick={() => attempt(() => choose(NO_CHOICES))}>Reset the run options</Button>}
      <Button aria-haspopup="menu" onClick={(event) => showMenu(event, hosts)}>
        Open as <ChevronDown />
      </Button>
    </>
  );
  return (
    <div className="unopened">
      <Empty icon={FolderX} title={`${project.name} cannot be opened`} actions={actions}>
        <span className="selectable">{project.failure}</span>
      </Empty>
      {project.files.some(({ path }) => path === file) && <EditorPane />}
    </div>
  );
}
