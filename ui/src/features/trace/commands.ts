import { GitBranch, TextSearch } from 'lucide-react';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { editing } from '../editor/commands';
import { editor } from '../editor/Editor';
import { goToUnreached } from './annotations';
import { showChangesOfCursor } from './line';

export const traceCommands = {
  changes: {
    title: "Show this line's changes",
    icon: TextSearch,
    shortcut: 'Alt+Enter',
    when: editing,
    run: showChangesOfCursor,
  },
  unreached: {
    title: 'Next branch that no sample reaches',
    icon: GitBranch,
    shortcut: 'F9',
    when: editing,
    run: () => goToUnreached(editor) || toast('No branch of this file is marked as not reached'),
  },
} satisfies Record<string, Command>;
