import { ChevronDown, Folder, SunMoon } from 'lucide-react';
import type { MouseEvent } from 'react';
import { act } from '../backend';
import { Badge } from '../design/Badge';
import { Button, IconButton } from '../design/Button';
import { CommandButton } from '../design/CommandButton';
import logo from '../design/logo.svg';
import { showMenu } from '../design/menu';
import { Tabs } from '../design/Tabs';
import { VersionButton } from '../features/run/VersionButton';
import { bundleCommands, closeCommands } from '../features/welcome/commands';
import { prefer, usePreferences } from '../state/preferences';
import type { View } from '../state/view';
import { useProject, useWorkspace } from '../state/workspace';
import { paletteCommand, themeCommands } from './menus';
import { views } from './views';

function showBundles(event: MouseEvent) {
  const { recent, project } = useWorkspace.getState();
  const others = recent
    .filter(({ path }) => path !== project?.path)
    .map(({ name, path, version }) => ({
      title: `${name} ${version}`,
      icon: Folder,
      run: () => act({ kind: 'open', path, inputs: [] }),
    }));
  void showMenu(event, others.slice(0, 5), Object.values(bundleCommands), [closeCommands.close]);
}

function showThemes(event: MouseEvent) {
  const { theme } = usePreferences.getState();
  const items = Object.entries(themeCommands).map(([id, command]) => ({ ...command, checked: id === theme }));
  void showMenu(event, items);
}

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
      <Tabs
        label="View"
        look="segmented"
        tabs={views}
        current={view.id}
        onChoose={(id) => prefer({ view: id })}
      />
      <div className="header-side end">
        {view.Tools && <view.Tools />}
        <CommandButton command={paletteCommand} />
        <IconButton icon={SunMoon} label="Theme" aria-haspopup="menu" onClick={showThemes} />
      </div>
    </header>
  );
}
