import { ChevronDown, SunMoon } from 'lucide-react';
import type { MouseEvent } from 'react';
import { Badge } from '../design/Badge';
import { Button, IconButton } from '../design/Button';
import { CommandButton } from '../design/CommandButton';
import logo from '../design/logo.svg';
import { showMenu } from '../design/menu';
import { Tabs } from '../design/Tabs';
import { VersionButton } from '../features/run/VersionButton';
import { showBundles } from '../features/welcome/bundleMenu';
import { prefer, usePreferences } from '../state/preferences';
import type { View } from '../state/view';
import { useProject } from '../state/workspace';
import { paletteCommand, themeCommands } from './menus';
import { views } from './views';

function showThemes(event: MouseEvent) {
  const { theme } = usePreferences.getState();
  const items = Object.entries(themeCommands).map(([id, command]) => ({ ...command, checked: id === theme }));
  void showMenu(event, items);
}

export const ViewTabs = ({ view }: { view: View }) => (
  <Tabs
    label="View"
    look="segmented"
    tabs={views}
    current={view.id}
    onChoose={(id) => prefer({ view: id })}
  />
);

export function Header({ view }: { view: View }) {
  const project = useProject();
  if (!project?.about) return null;
  return (
    <header className="header">
      <div className="header-side">
        <Button
          look="quiet"
          className="bundle-name"
          title={project.path}
          aria-haspopup="menu"
          onClick={showBundles}
        >
          <img src={logo} alt="" width={20} height={20} />
          <h1 className="clip">{project.name}</h1>
          <ChevronDown />
        </Button>
        <VersionButton />
        <Badge>{project.about.dialectTitle}</Badge>
      </div>
      <ViewTabs view={view} />
      <div className="header-side end">
        {view.Tools && <view.Tools />}
        <CommandButton command={paletteCommand} />
        <IconButton icon={SunMoon} label="Theme" aria-haspopup="menu" onClick={showThemes} />
      </div>
    </header>
  );
}
