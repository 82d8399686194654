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

// Text drawn in a fallback font has another width, so every control would move when the real font arrived.
const fonts = ['Inter Variable', 'JetBrains Mono Variable'].map((name) =>
  document.fonts.load(`1em "${name}"`),
);
await connect();
usePreferences.setState(useWorkspace.getState().preferences);
await joinDesktop();
await Promise.allSettled(fonts);
createRoot(document.getElementById('root') as HTMLElement).render(
  <Crash>
    <App />
  </Crash>,
);
