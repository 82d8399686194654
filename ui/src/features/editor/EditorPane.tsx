import { FileCode, Save, X } from 'lucide-react';
import { Button } from '../../design/Button';
import { CommandButton } from '../../design/CommandButton';
import { Empty } from '../../design/feedback';
import { fileName } from '../../design/format';
import { Pane } from '../../design/Pane';
import { moveAmongTabs } from '../../design/Tabs';
import { attempt, buttonFor } from '../../state/commands';
import { showFile, usePlace } from '../../state/place';
import { useProject } from '../../state/workspace';
import { scriptCommands } from '../files/commands';
import { closeTab, editorCommands, fileCommands } from './commands';
import { Editor } from './Editor';
import { FileNotice } from './FileNotice';
import './editor.css';

const scrollTo = (element: HTMLElement | null) =>
  element?.scrollIntoView({ inline: 'nearest', block: 'nearest' });

export function EditorPane() {
  const project = useProject();
  const tabs = usePlace((place) => place.tabs) ?? [];
  const file = usePlace((place) => place.file);
  const bufferOf = (path: string | null) => project?.buffers.find((buffer) => buffer.path === path);

  if (file === null) {
    const hasScripts = project?.files.some(({ kind }) => kind === 'script');
    const create = scriptCommands.create.when() && (
      <>
        <Button {...buttonFor(scriptCommands.create)}>New script</Button>
        <Button {...buttonFor(scriptCommands.draft)}>Draft one</Button>
      </>
    );
    return (
      <Pane name="editor" label="Editor">
        <Empty
          icon={FileCode}
          title={hasScripts ? 'No file is open' : 'This bundle has no script yet'}
          actions={create}
        >
          {hasScripts ? 'Choose one on the left.' : 'The diff shows what the host does without one.'}
        </Empty>
      </Pane>
    );
  }
  return (
    <Pane name="editor" label="Editor">
      <div className="editor-bar">
        <div role="tablist" aria-label="Open files" onKeyDown={moveAmongTabs}>
          {tabs.map((path) => (
            <button
              key={path}
              ref={path === file ? scrollTo : undefined}
              type="button"
              role="tab"
              title={path}
              aria-selected={path === file}
              tabIndex={path === file ? 0 : -1}
              onClick={({ target }) =>
                (target as Element).closest('.tab-close') ? attempt(() => closeTab(path)) : showFile(path)
              }
              onAuxClick={({ button }) => button === 1 && attempt(() => closeTab(path))}
            >
              {fileName(path)}
              <span className="tab-close">
                {bufferOf(path)?.unsaved && <span className="unsaved" role="img" aria-label="unsaved" />}
                <X />
              </span>
            </button>
          ))}
        </div>
        <CommandButton command={editorCommands.outside} />
        <CommandButton command={{ ...fileCommands.save, icon: Save }} disabled={!bufferOf(file)?.unsaved} />
      </div>
      <Editor path={file} />
      <FileNotice path={file} />
    </Pane>
  );
}
