// The commands that the open bundle's dialect adds. Each prints text.

import { SquareTerminal } from 'lucide-react';
import { type CommandSpec, query } from '../../backend';
import { copy } from '../../design/clipboard';
import { Dialog } from '../../design/dialogs';
import { showOverlay } from '../../design/overlay';
import type { Command } from '../../state/commands';
import { usePlace } from '../../state/place';
import { currentProject } from '../../state/workspace';

/** The first clause of the command's help. */
const titleOf = ({ help }: CommandSpec) => help.split(/[,.;:](?:\s|$)/)[0] ?? help;

async function print(spec: CommandSpec) {
  const text = await query({ kind: 'command', name: spec.name, selection: usePlace.getState().selection });
  await showOverlay((close) => (
    <Dialog title={titleOf(spec)} confirm="Copy" close={close} onSubmit={() => copy('the text', text)}>
      <textarea className="field code printed" aria-label="Result" readOnly value={text} />
    </Dialog>
  ));
}

export const dialectCommands = (): Command[] =>
  (currentProject()?.about?.commands ?? []).map((spec) => ({
    title: `${titleOf(spec)} (${spec.name})`,
    icon: SquareTerminal,
    run: () => print(spec),
  }));
