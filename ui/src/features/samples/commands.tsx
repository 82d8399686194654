import {
  ClipboardPaste,
  Database,
  FilePlus,
  FolderPlus,
  Funnel,
  RotateCcw,
  Sparkles,
  TextCursorInput,
} from 'lucide-react';
import { act, pickPaths, query } from '../../backend';
import { askText, Dialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { showOverlay } from '../../design/overlay';
import { toast } from '../../design/toasts';
import type { Command } from '../../state/commands';
import { authoring } from '../../state/view';
import { actInBundle, currentOpening, currentProject } from '../../state/workspace';
import { askDatabase } from '../migrate/dialogs';

export const addSamples = (paths: string[]) => act({ kind: 'addSamples', paths });

async function pickSamples(directory: boolean) {
  const paths = await pickPaths({ title: 'Add samples', directory, multiple: true });
  if (paths.length > 0) await addSamples(paths);
}

function typeSamples() {
  const label = 'Path of a file or folder';
  return askText({ title: 'Add samples', label, confirm: 'Add', onSubmit: (path) => addSamples([path]) });
}

function sampleDatabase() {
  return askDatabase({
    title: 'Add samples from CouchDB',
    message: 'The first 200 documents for this bundle are copied to this computer. The password is not kept.',
    confirm: 'Add',
    onSubmit: (address) => addSamples([address]),
  });
}

function pasteSample() {
  const opening = currentOpening();
  const add = (form: FormData) =>
    actInBundle(
      { kind: 'pasteSample', name: String(form.get('name')).trim(), text: String(form.get('text')) },
      opening,
    );
  return showOverlay((close) => (
    <Dialog title="Paste a sample" confirm="Add" close={close} onSubmit={add}>
      <label className="labelled">
        <span>The document, in a format that the host stores</span>
        <textarea className="field code" name="text" required spellCheck={false} />
      </label>
      <Field large labelled required name="name" label="Name" defaultValue="pasted" />
    </Dialog>
  ));
}

async function newSample() {
  const opening = currentOpening();
  const kinds = await query({ kind: 'sampleKinds' });
  async function make(element: string | null) {
    await actInBundle({ kind: 'newSample', element }, opening);
    toast("A new sample is among the bundle's");
  }
  if (kinds.length === 0) return make(null);
  return showOverlay((close) => (
    <Dialog
      title="New sample"
      confirm="Make"
      close={close}
      onSubmit={(form) => make(String(form.get('kind')) || null)}
    >
      <p>It is made from the old version's schema, with a value of its own for everything that can be set.</p>
      <label className="labelled">
        <span>What it holds</span>
        <select className="field" name="kind">
          <option value="">One of each</option>
          {kinds.map((kind) => (
            <option key={kind}>{kind}</option>
          ))}
        </select>
      </label>
    </Dialog>
  ));
}

export const addCommands = {
  generate: {
    title: 'New sample from the schema…',
    icon: Sparkles,
    when: () => authoring() && currentProject()?.writable === true,
    run: newSample,
  },
  files: {
    title: 'Add sample files…',
    icon: FilePlus,
    shortcut: 'Mod+I',
    when: authoring,
    run: () => pickSamples(false),
  },
  folder: {
    title: 'Add a folder of samples…',
    icon: FolderPlus,
    when: authoring,
    run: () => pickSamples(true),
  },
  path: { title: 'Add samples by path…', icon: TextCursorInput, when: authoring, run: typeSamples },
  database: { title: 'Add samples from a database…', icon: Database, when: authoring, run: sampleDatabase },
  paste: {
    title: 'Paste a sample…',
    icon: ClipboardPaste,
    shortcut: 'Mod+Shift+V',
    when: authoring,
    run: pasteSample,
  },
} satisfies Record<string, Command>;

export const sampleCommands = {
  ...addCommands,
  reset: {
    title: "Go back to the bundle's own samples",
    icon: RotateCcw,
    when: authoring,
    run: () => actInBundle({ kind: 'resetSamples' }),
  },
  filter: {
    title: 'Filter samples',
    icon: Funnel,
    shortcut: 'Mod+Shift+E',
    when: authoring,
    run: () => document.querySelector<HTMLElement>('.sample-filter input')?.focus(),
  },
} satisfies Record<string, Command>;
