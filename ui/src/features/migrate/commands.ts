import {
  ArrowLeft,
  ArrowRight,
  Check,
  Database,
  FileArchive,
  FileDown,
  FilePlus,
  FileText,
  FolderOpen,
  FolderPlus,
  History,
  PackagePlus,
  Plus,
  RefreshCw,
  Search,
  Square,
  TextCursorInput,
  Undo2,
} from 'lucide-react';
import { pickPaths } from '../../backend';
import { askText } from '../../design/dialogs';
import type { Command } from '../../state/commands';
import { inView } from '../../state/view';
import { currentProject, useMigration } from '../../state/workspace';
import { askFurtherBundle } from './choices';
import { askDatabase, saveFile } from './dialogs';
import { undo } from './runs';
import { canWrite, currentStep, goTo, migrate, review, type Step, startOver, useSteps, write } from './steps';

const migration = useMigration.getState;
const migrating = inView('migrate');
const idle = () => migrating() && migration().work === null;
const at =
  (...steps: Step[]) =>
  () =>
    idle() && !useSteps.getState().showsHistory && steps.includes(currentStep());

export function add(sources: string[], step: 'add' | 'drop' = 'add') {
  goTo('choose');
  return migrate({ step, sources });
}

async function pick(directory: boolean) {
  const paths = await pickPaths({ title: 'Choose what to migrate', directory, multiple: true });
  if (paths.length > 0) await add(paths);
}

async function forward() {
  if (!migration().review || migration().review?.stale) return review();
  goTo(currentStep() === 'choose' ? 'review' : 'write');
  await migrate({ step: 'verify' });
}

export const sourceCommands = {
  files: {
    title: 'Choose files to migrate…',
    icon: FilePlus,
    shortcut: 'Mod+I',
    when: idle,
    run: () => pick(false),
  },
  folder: {
    title: 'Choose a folder to migrate…',
    icon: FolderPlus,
    shortcut: 'Mod+Shift+I',
    when: idle,
    run: () => pick(true),
  },
  path: {
    title: 'Type a path to migrate…',
    icon: TextCursorInput,
    when: idle,
    run: () =>
      askText({
        title: 'Add by path',
        label: 'Path of a file or folder',
        confirm: 'Add',
        onSubmit: (path) => add([path]),
      }),
  },
  bundle: {
    title: 'Add a further bundle…',
    icon: PackagePlus,
    when: () => migration().work === null && Boolean(currentProject()?.about?.hasSeveralBundles),
    run: () => askFurtherBundle(),
  },
  database: {
    title: 'Choose a database to migrate…',
    icon: Database,
    when: idle,
    run: () =>
      askDatabase({
        title: 'Add a CouchDB database',
        confirm: 'Add',
        message: 'The password is used until you close the bundle, and is never saved.',
        onSubmit: (address) => add([address]),
      }),
  },
} satisfies Record<string, Command>;

export const stepCommands = {
  forward: {
    title: 'Next step',
    icon: ArrowRight,
    shortcut: 'Mod+Enter',
    when: () =>
      (at('choose')() && migration().sources > 0) || (at('review')() && canWrite(migration().review)),
    run: forward,
  },
  back: {
    title: 'Previous step',
    icon: ArrowLeft,
    shortcut: 'Mod+[',
    when: at('review', 'write'),
    run: () => goTo(currentStep() === 'write' ? 'review' : 'choose'),
  },
  reviewAgain: {
    title: 'Review again',
    icon: RefreshCw,
    shortcut: 'Mod+R',
    when: at('review', 'write', 'outcome'),
    run: () => review(),
  },
  // Not the keys of "Next step", so that pressing those once too often writes nothing.
  write: { title: 'Migrate now', icon: Check, shortcut: 'Mod+Shift+Enter', when: at('write'), run: write },
  cancel: {
    title: 'Cancel the review, migration or undo',
    icon: Square,
    shortcut: 'Mod+.',
    when: () => migrating() && migration().work !== null,
    run: () => migrate({ step: 'cancel' }),
  },
  startOver: { title: 'Start another migration', icon: Plus, when: idle, run: startOver },
} satisfies Record<string, Command>;

export const resultCommands = {
  search: {
    title: 'Search the review',
    icon: Search,
    shortcut: 'Mod+F',
    when: at('review', 'outcome'),
    run: () => document.querySelector<HTMLElement>('.entry-tools input[type=search]')?.focus(),
  },
  report: {
    title: 'Save the report…',
    icon: FileDown,
    shortcut: 'Mod+E',
    when: at('review', 'write', 'outcome'),
    run: () => saveFile('report'),
  },
  summary: {
    title: 'Save the summary for the customer…',
    icon: FileText,
    shortcut: 'Mod+Shift+E',
    when: () => at('review', 'write', 'outcome')() && !migration().outcome?.undone,
    run: () => saveFile('summary'),
  },
  handOver: {
    title: 'Hand over what fails to the bundle’s author…',
    icon: FileArchive,
    when: () =>
      at('review', 'write', 'outcome')() &&
      Boolean((migration().outcome ?? migration().review)?.counts.byStanding.failed),
    run: () => saveFile('handOver'),
  },
  showInFolder: {
    title: 'Show the results in their folder',
    icon: FolderOpen,
    when: () => at('outcome')() && Boolean(migration().outcome?.receipt.hasFiles),
    run: () => migrate({ step: 'showInFolder' }),
  },
  undo: {
    title: 'Undo this migration…',
    icon: Undo2,
    when() {
      const { outcome } = migration();
      return at('outcome')() && Boolean(outcome?.receipt.run) && !outcome?.undone?.isWhole;
    },
    run() {
      const { run, folder = null } = migration().outcome?.receipt ?? {};
      return run && undo('undo', run, folder);
    },
  },
  history: {
    title: 'Show or hide the history',
    icon: History,
    shortcut: 'Mod+Shift+H',
    when: idle,
    run: () => useSteps.setState(({ showsHistory }) => ({ showsHistory: !showsHistory })),
  },
} satisfies Record<string, Command>;
