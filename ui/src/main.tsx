import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './design/tokens.css';
import './design/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { Crash } from './app/Crash';
import { joinDesktop } from './app/desktop';
import { usePreferences } from './state/preferences';
import { connect, useWorkspace } from './state/workspace';

await connect();
usePreferences.setState(useWorkspace.getState().preferences);
await joinDesktop();
createRoot(document.getElementById('root') as HTMLElement).render(
  <Crash>
    <App />
  </Crash>,
);
