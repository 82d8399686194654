import { Ellipsis, FileCode, FileJson, FileText, Pencil, Play, Trash2, TriangleAlert } from 'lucide-react';
import type { FileEntry } from '../../backend';
import { Badge } from '../../design/Badge';
import { CommandButton } from '../../design/CommandButton';
import { Empty } from '../../design/feedback';
import { fileName, folderOf } from '../../design/format';
import type { MenuItem } from '../../design/menu';
import { PagedList } from '../../design/PagedList';
import { focusPane, Pane } from '../../design/Pane';
import { showFile, usePlace } from '../../state/place';
import { choose, currentProject, useProject } from '../../state/workspace';
import { editorCommands } from '../editor/commands';
import { canChangeScripts, deleteScript, isOwnScript, renameScript, scriptCommands } from './commands';

const TROUBLES = { changed: 'changed on disk', deleted: 'deleted on disk', unreadable: 'cannot be read' };

function menuOf(file: FileEntry): MenuItem[][] {
  const { path, kind } = file;
  if (!isOwnScript(file)) return [];
  const alone = currentProject()?.choices.onlyScript === path;
  const disabled = !canChangeScripts();
  return [
    [
      {
        title: 'Run only this script',
        icon: Play,
        checked: alone,
        disabled: kind !== 'script' || !currentProject()?.about?.isChain,
        run: () => choose({ onlyScript: alone ? null : path }),
      },
    ],
    [
      { title: 'Rename…', icon: Pencil, disabled, run: () => renameScript(path) },
      { title: 'Delete…', icon: Trash2, disabled, run: () => deleteScript(path) },
    ],
  ];
}

export function FilesPane() {
  const project = useProject();
  const file = usePlace((place) => place.file);
  const bar = (
    <>
      <h2 className="grow">Files</h2>
      <CommandButton command={editorCommands.search} />
      <CommandButton command={scriptCommands.draft} disabled={!project?.writable} />
      <CommandButton command={scriptCommands.create} disabled={!project?.writable} />
    </>
  );
  return (
    <Pane name="files" label="Files" side bar={bar}>
      <PagedList
        label="Files of the bundle"
        query={{ kind: 'files' }}
        anchorKey={file ?? ''}
        empty={<Empty icon={FileText} title="No files" />}
        isSelected={({ path }) => path === file}
        onChoose={({ path }) => showFile(path)}
        onOpen={() => focusPane('editor')}
        menu={menuOf}
      >
        {({ path, kind }) => {
          const Icon = {
            script: FileCode,
            import: FileCode,
            unused: FileCode,
            sample: FileJson,
            schema: FileText,
          }[kind];
          const buffer = project?.buffers.find((candidate) => candidate.path === path);
          return (
            <div className="row" title={kind === 'import' ? `${path}, which a script imports` : path}>
              <Icon className={kind === 'script' ? 'tone-accent' : 'faint'} />
              <span className="clip grow">
                {fileName(path)} <small className="faint">{folderOf(path)}</small>
              </span>
              {project?.choices.onlyScript === path && <Badge tone="accent">only</Badge>}
              {kind === 'unused' && <Badge tone="warning">not run</Badge>}
              {buffer?.trouble && (
                <TriangleAlert className="tone-warning" aria-label={TROUBLES[buffer.trouble.kind]} />
              )}
              {buffer?.unsaved && <span className="unsaved" role="img" aria-label="unsaved" />}
              {isOwnScript({ path, kind }) && <Ellipsis className="on-hover" data-part="menu" />}
            </div>
          );
        }}
      </PagedList>
    </Pane>
  );
}
