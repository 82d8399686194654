import { Download } from 'lucide-react';
import { Overlays } from '../design/overlay';
import { Toasts } from '../design/toasts';
import { remedyActions } from '../features/remedies/actions';
import { Unopened } from '../features/welcome/Unopened';
import { Welcome } from '../features/welcome/Welcome';
import { usePreferences } from '../state/preferences';
import { useWorkspace } from '../state/workspace';
import { useDragging } from './desktop';
import { Header, ViewTabs } from './Header';
import { viewNamed } from './views';
import './app.css';

export function App() {
  const opening = useWorkspace(({ project }) => project?.opening);
  const ready = useWorkspace(({ project }) => Boolean(project?.about));
  const view = viewNamed(usePreferences((preferences) => preferences.view));
  const { over } = useDragging();
  return (
    <div className="app">
      {ready && <Header view={view} />}
      <main key={opening}>
        {ready ? (
          <view.Body />
        ) : opening === undefined ? (
          <Welcome viewChoice={<ViewTabs view={view} />} />
        ) : (
          <Unopened />
        )}
      </main>
      {over && (
        <div className="drop-hint">
          <Download />
          {opening === undefined ? 'Drop a bundle, or several, to open them' : view.dropHint}
        </div>
      )}
      <Overlays />
      <Toasts actionsOf={remedyActions} />
    </div>
  );
}
