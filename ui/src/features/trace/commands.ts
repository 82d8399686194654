import { GitBranch, Sparkles, TextSearch } from 'lucide-react';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { editing } from '../editor/commands';
import { editor } from '../editor/Editor';
import { findSampleFor, goToUnreached } from './annotations';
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
  reach: {
    title: 'Look for a sample that reaches this branch',
    icon: Sparkles,
    shortcut: 'Shift+F9',
    when: editing,
    run: () => findSampleFor(editor, editor.state.selection.main.head),
  },
} satisfies Record<string, Command>;
