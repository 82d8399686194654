import { CodeXml } from 'lucide-react';
import { act } from '../../backend';
import { Panel, Separator, Split } from '../../design/Split';
import { usePreferences } from '../../state/preferences';
import type { View } from '../../state/view';
import { DiffPane } from '../diff/DiffPane';
import { EditorPane } from '../editor/EditorPane';
import { FilesPane } from '../files/FilesPane';
import { RunTools } from '../run/RunTools';
import { SamplesPane } from '../samples/SamplesPane';
import { BottomPane } from './BottomPane';
import './author.css';

function Sidebar() {
  return (
    <Split name="sidebar" vertical>
      <Panel id="files" defaultSize="26%" minSize={64}>
        <FilesPane />
      </Panel>
      <Separator aria-label="Resize the files" />
      <Panel id="samples" minSize={160}>
        <SamplesPane />
      </Panel>
    </Split>
  );
}

function Workbench() {
  if (usePreferences((preferences) => preferences.diffWide)) return <DiffPane />;
  return (
    <Split name="workbench">
      <Panel id="editor" defaultSize="54%" minSize={300}>
        <EditorPane />
      </Panel>
      <Separator aria-label="Resize the editor" />
      <Panel id="diff" minSize={360}>
        <DiffPane />
      </Panel>
    </Split>
  );
}

function AuthorBody() {
  const bottomOpen = usePreferences((preferences) => preferences.bottomOpen);
  return (
    <Split name="author">
      <Panel
        id="sidebar"
        defaultSize={264}
        minSize={200}
        maxSize="40%"
        groupResizeBehavior="preserve-pixel-size"
      >
        <Sidebar />
      </Panel>
      <Separator aria-label="Resize the sidebar" />
      <Panel id="main" className="author-main">
        <Split name={bottomOpen ? 'main' : 'main-alone'} vertical>
          <Panel id="top" minSize={200}>
            <Workbench />
          </Panel>
          {bottomOpen && <Separator aria-label="Resize the bottom pane" />}
          {bottomOpen && (
            <Panel id="bottom" defaultSize="26%" minSize={120}>
              <BottomPane />
            </Panel>
          )}
        </Split>
        {!bottomOpen && <BottomPane />}
      </Panel>
    </Split>
  );
}

export const authorView: View = {
  id: 'author',
  title: 'Author',
  icon: CodeXml,
  Body: AuthorBody,
  Tools: RunTools,
  dropHint: 'Drop documents to add them as samples, or a bundle to open it',
  onDrop: (paths) => act({ kind: 'drop', paths }),
};
