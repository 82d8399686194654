// What the window does for each remedy that a finding or an error carries.

import { type Choices, query, type Remedy, type Runtime } from '../../backend';
import { askText } from '../../design/dialogs';
import type { MenuItem } from '../../design/menu';
import { toast } from '../../design/toasts';
import { canRun } from '../../state/commands';
import { showFile } from '../../state/place';
import { authoring } from '../../state/view';
import { actInBundle, choose, currentProject, useMigration, useWorkspace } from '../../state/workspace';
import { scriptCommands } from '../files/commands';
import { askEncoding, askFurtherBundle, chooseForReview, startingVersionOf } from '../migrate/choices';
import { add } from '../migrate/commands';
import { askDatabase } from '../migrate/dialogs';
import { undoRecord } from '../migrate/runs';
import { migrate, review, useSteps } from '../migrate/steps';
import { optionLabel } from '../run/Options';
import { addSamples } from '../samples/commands';
import { askBundle, showCodes } from './dialogs';

type PlainRemedy = Extract<Remedy, string>;

const choices = (): Partial<Choices> => currentProject()?.choices ?? {};

function askTimeLimit() {
  return askText({
    title: 'Set the time limit',
    label: 'Milliseconds for each step',
    confirm: 'Use',
    onSubmit(text) {
      if (!/^[1-9]\d*$/.test(text)) throw new Error('Give a whole number of milliseconds, such as 5000.');
      return choose({ timeLimit: Number(text) });
    },
  });
}

/** Makes the choice, and writes nothing. After a write, what is left needs a new review first. */
async function changeDestination(change: {
  inPlace: boolean;
  asZip?: boolean;
  overwrite?: boolean;
  folder?: null;
  zip?: null;
}) {
  const { outcome, again } = useMigration.getState();
  useSteps.setState(change);
  await migrate({ step: 'dismissNotices' });
  if (outcome) await review(again);
}

const ofRuntime = (runtime: Runtime, title: string): MenuItem[] =>
  currentProject()?.about?.runtime === runtime ? [] : [{ title, run: () => choose({ runtime }) }];

function ofPlain(remedy: PlainRemedy): MenuItem[] {
  switch (remedy) {
    case 'name-old-bundle': {
      const onSubmit = (from: string) => chooseForReview({ from, fromVersion: null });
      return [
        { title: 'Choose the old version…', run: () => askBundle('The bundle installed now', onSubmit) },
      ];
    }
    case 'name-starting-version':
      return [{ title: 'Give the starting version…', run: () => startingVersionOf().ask() }];
    case 'add-dependency': {
      const onSubmit = (path: string) => choose({ with: [...(choices().with ?? []), path] });
      return [{ title: 'Add a dependency…', run: () => askBundle('The bundle that it needs', onSubmit) }];
    }
    case 'add-bundle':
      return [{ title: 'Add the bundle…', run: askFurtherBundle }];
    case 'choose-encoding':
      return [{ title: 'Choose the character set…', run: askEncoding }];
    case 'set-time-limit':
      return [{ title: 'Set the time limit…', run: askTimeLimit }];
    case 'draft':
      return canRun(scriptCommands.draft) ? [{ title: 'Draft a script', run: scriptCommands.draft.run }] : [];
    case 'list-codes':
      return [{ title: 'List all codes', run: showCodes }];
    case 'run-in-node':
      return ofRuntime('node', 'Run in Node');
    case 'compare-with-node':
      return ofRuntime('both', 'Compare with Node');
    case 'run-in-quick-js':
      return [{ title: 'Use QuickJS', run: () => choose({ runtime: 'quickjs' }) }];
    case 'allow-weak-confinement':
      return [{ title: 'I trust this bundle: use Node', run: () => choose({ allowsWeakConfinement: true }) }];
    case 'write-in-place':
      return [{ title: 'Write in place instead', run: () => changeDestination({ inPlace: true }) }];
    case 'write-to-folder':
      return [
        {
          title: 'Use a new folder',
          run: () => changeDestination({ inPlace: false, asZip: false, folder: null }),
        },
      ];
    case 'write-to-zip':
      return [
        { title: 'Use a new zip', run: () => changeDestination({ inPlace: false, asZip: true, zip: null }) },
      ];
    case 'overwrite':
      return [
        {
          title: 'Replace what is in the way',
          run: () => changeDestination({ inPlace: false, overwrite: true }),
        },
      ];
    case 'skip-redo':
      return [];
  }
}

function ofOption({ name, value }: { name: string; value: string | null }): MenuItem[] {
  const spec = currentProject()?.about?.options.find((option) => option.name === name);
  if (!spec) return [];
  const label = optionLabel(spec);
  const set = (text: string) => chooseForReview({ options: { ...choices().options, [name]: text } });
  if (spec.valueName === null) return [{ title: `Turn on “${label}”`, run: () => set('true') }];
  if (value !== null) return [{ title: `Set “${label}” to ${value}`, run: () => set(value) }];
  const question = { title: label, label, hint: spec.help, placeholder: spec.valueName, confirm: 'Use' };
  return [{ title: `Set “${label}”…`, run: () => askText({ ...question, onSubmit: set }) }];
}

function ofDatabase(title: string, address: string, lacksView: boolean): MenuItem[] {
  const onSubmit = (login: string) => (authoring() ? addSamples([login]) : add([login]));
  const message = `Log in to ${address}. The password is never saved.`;
  return [
    {
      title: `${title}…`,
      run: () => askDatabase({ title, confirm: 'Add', message, address, lacksView, onSubmit }),
    },
  ];
}

/** The line arrives unsaved, so that the editor's undo takes it back. Only an author can add it. */
function ofLine(missing: { path: string; block: string; line: string }): MenuItem[] {
  if (!authoring()) return [];
  async function run() {
    await actInBundle({ kind: 'addLine', ...missing });
    showFile(missing.path);
    toast(`The line is added to V${missing.block}, and is not saved yet`);
  }
  return [{ title: missing.line.startsWith('//') ? 'Mark as deleted' : 'Add the line', run }];
}

async function undoRun(id: string) {
  const { rows } = await query({ kind: 'history', view: { offset: 0, limit: 100, cursor: null } });
  const record = rows.find((row) => row.id === id);
  return record ? undoRecord(record) : useSteps.setState({ showsHistory: true });
}

function ofRemedy(remedy: Remedy): MenuItem[] {
  if (typeof remedy === 'string') return ofPlain(remedy);
  if ('set-option' in remedy) return ofOption(remedy['set-option']);
  if ('choose-option' in remedy) {
    const { name, values } = remedy['choose-option'];
    return values.flatMap((value) => ofOption({ name, value }));
  }
  if ('remove-option' in remedy) {
    const { [remedy['remove-option'].name]: removed, ...options } = choices().options ?? {};
    return removed === undefined ? [] : [{ title: 'Remove that option', run: () => choose({ options }) }];
  }
  if ('choose-dialect' in remedy) {
    const { dialects } = useWorkspace.getState();
    const fitting = dialects.filter(({ name }) => remedy['choose-dialect'].dialects.includes(name));
    // Where any dialect might be meant, the page's own "Open as" menu lists them.
    if (fitting.length === dialects.length) return [];
    return fitting.map(({ name, title }) => ({
      title: `Open as ${title}`,
      run: () => choose({ dialect: name, options: {} }),
    }));
  }
  if ('add-line' in remedy) return ofLine(remedy['add-line']);
  if ('resume' in remedy)
    return [{ title: 'Migrate only the rest', run: () => migrate({ step: 'resumeChanged' }) }];
  if ('undo' in remedy) return [{ title: 'Undo that migration…', run: () => undoRun(remedy.undo.run) }];
  if ('give-password' in remedy) return ofDatabase('Log in', remedy['give-password'].database, false);
  if ('add-view' in remedy) return ofDatabase('Add the missing index', remedy['add-view'].database, true);
  // A doubt has its buttons above the review, in `migrate/questions.tsx`. A new remedy fails to compile here.
  remedy satisfies { settle: unknown } | { again: unknown } | { 'migrate-copy': unknown };
  return [];
}

/** One for each button. A remedy that cannot be carried out from the present view gives none. */
export const remedyActions = (remedies: Remedy[]): MenuItem[] => remedies.flatMap(ofRemedy);
