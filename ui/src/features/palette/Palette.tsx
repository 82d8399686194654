// The command palette: every command that can run now, and every file of the bundle.

import { FileCode } from 'lucide-react';
import { type KeyboardEvent, useState } from 'react';
import { Keys } from '../../design/Keys';
import { Modal, showOverlay } from '../../design/overlay';
import { focusPane } from '../../design/Pane';
import { type Command, canRun } from '../../state/commands';
import { showFile } from '../../state/place';
import { authoring } from '../../state/view';
import { currentProject } from '../../state/workspace';
import { matching } from './match';
import { PaletteInput } from './PaletteInput';
import './palette.css';

export async function showPalette(commands: Command[]) {
  const files = (currentProject()?.files ?? []).map(({ path }) => ({
    title: `Go to ${path}`,
    icon: FileCode,
    when: authoring,
    run() {
      showFile(path);
      focusPane('editor');
    },
  }));
  const able = [...commands, ...files].filter(canRun);
  const chosen = await showOverlay<Command>((close) => <Palette commands={able} close={close} />);
  await chosen?.run();
}

const scrollTo = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' });

function Palette({ commands, close }: { commands: Command[]; close: (chosen?: Command) => void }) {
  const [typed, setTyped] = useState('');
  const [cursor, setCursor] = useState(0);
  const found = matching(commands, typed);

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowUp: found.length - 1, ArrowDown: 1 }[event.key];
    if (found.length === 0) return;
    if (step !== undefined) setCursor((cursor + step) % found.length);
    else if (event.key === 'Enter') close(found[cursor]);
    else return;
    event.preventDefault();
  }

  return (
    <Modal className="palette" aria-label="Command palette" onDismiss={close}>
      <PaletteInput
        role="combobox"
        aria-label="Command"
        aria-expanded={found.length > 0}
        aria-controls="palette-list"
        aria-activedescendant={found.length > 0 ? `palette-${cursor}` : undefined}
        placeholder="Type a command or a file's name"
        value={typed}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          setTyped(event.target.value);
          setCursor(0);
        }}
      />
      <div id="palette-list" role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map((command, index) => (
          <button
            key={command.title}
            id={`palette-${index}`}
            ref={index === cursor ? scrollTo : undefined}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={index === cursor}
            onMouseMove={() => setCursor(index)}
            onClick={() => close(command)}
          >
            <span className="menu-icon">{command.icon && <command.icon />}</span>
            <span className="clip grow">{command.title}</span>
            {command.shortcut && <Keys shortcut={command.shortcut} />}
          </button>
        ))}
      </div>
      {found.length === 0 && <p className="empty">No command or file has those words.</p>}
    </Modal>
  );
}
