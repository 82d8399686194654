// The Migrate view's questions: a database's address, the names of files to save, and those before a step with consequences.

import { useState } from 'react';
import { pickNewPath, query, remediesOf } from '../../backend';
import { Button } from '../../design/Button';
import { askChoice, askText, Dialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { fileName } from '../../design/format';
import { showOverlay } from '../../design/overlay';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { currentProject, useMigration } from '../../state/workspace';
import { withLogin } from './address';
import { migrate, review } from './steps';

interface DatabaseQuestion {
  title: string;
  confirm: string;
  message: string;
  /** Known already, so that only the login is asked for. */
  address?: string;
  /** The database is known to lack the view, so adding it is offered at once. */
  lacksView?: boolean;
  onSubmit: (address: string) => unknown;
}

function Login({
  title,
  confirm,
  message,
  address,
  lacksView: isKnownToLackView = false,
  onSubmit,
  close,
}: DatabaseQuestion & { close: () => void }) {
  const [lacksView, setLacksView] = useState(isKnownToLackView);
  async function submit(form: FormData) {
    const text = (name: string) => String(form.get(name));
    const database = withLogin(address ?? text('address'), text('user'), text('password'));
    try {
      if (form.has('addView')) await migrate({ step: 'addView', database });
      await onSubmit(database);
    } catch (error) {
      if (remediesOf(error).some((remedy) => typeof remedy === 'object' && 'add-view' in remedy))
        setLacksView(true);
      throw error;
    }
  }
  const user = address && decodeURIComponent(new URL(address).username);
  return (
    <Dialog title={title} confirm={confirm} close={close} onSubmit={submit}>
      <p>{message}</p>
      {!address && (
        <Field
          large
          labelled
          required
          name="address"
          label="Address"
          placeholder="https://server:5984/items"
        />
      )}
      <div className="login">
        <Field large labelled name="user" label="User name, if it needs one" defaultValue={user} />
        <Field large labelled name="password" type="password" label="Password" />
      </div>
      {lacksView && (
        <label className="switch-line">
          <input type="checkbox" name="addView" defaultChecked={isKnownToLackView} />
          <span>
            Add the missing index{' '}
            <small className="faint">It stays in the database, and changes no content.</small>
          </span>
        </label>
      )}
    </Dialog>
  );
}

export const askDatabase = (question: DatabaseQuestion) =>
  showOverlay((close) => <Login {...question} close={close} />);

const FILES = {
  report: {
    title: 'Save the report',
    message: 'One file that opens in any browser, to attach to a ticket. It shows the values that change.',
  },
  summary: {
    title: 'Save the summary',
    message:
      'One page for the customer, to open in any browser or to print: what was migrated, what failed, and what they must set by hand.',
  },
  handOver: {
    title: 'Hand over to the bundle’s author',
    message:
      'A zip with what fails, the versions, and the command that shows the failure. It holds the customer’s data, with credentials masked.',
  },
};

type FileKind = keyof typeof FILES;

function SaveFile({ kind, suggested, close }: { kind: FileKind; suggested: string; close: () => void }) {
  const { title, message } = FILES[kind];
  const [path, setPath] = useState(suggested);
  /** The system's dialog has asked before it gives the name of a file that exists. */
  const [picked, setPicked] = useState<string>();
  async function browse() {
    const chosen = await pickNewPath({ title, defaultPath: path });
    if (!chosen) return;
    setPath(chosen);
    setPicked(chosen);
  }
  async function save() {
    const file = { path, replace: path === picked };
    const whole = await query({ kind: 'wholePath', typed: path });
    await migrate(
      kind === 'report'
        ? { step: 'export', ...file, made: formatMoment(Date.now()) }
        : { step: 'attach', attachment: kind, ...file },
    );
    toast(`Saved ${whole === path ? fileName(path) : whole}`);
  }
  return (
    <Dialog title={title} confirm="Save" close={close} onSubmit={save}>
      <p>{message}</p>
      <div className="field-with-button">
        <Field
          large
          labelled
          required
          label="File"
          className="report-path"
          value={path}
          onChange={(event) => setPath(event.target.value)}
        />
        <Button large onClick={() => attempt(browse)}>
          Browse…
        </Button>
      </div>
    </Dialog>
  );
}

export async function saveFile(kind: FileKind) {
  const suggested = await (kind === 'report'
    ? query({ kind: 'reportPath' })
    : query({ kind: 'attachmentPath', attachment: kind }));
  await showOverlay((close) => <SaveFile kind={kind} suggested={suggested} close={close} />);
}

export async function askAgain() {
  const documents = currentProject()?.about?.nouns.documents;
  const answer = await askChoice({
    title: 'Migrate them a second time?',
    message: `These ${documents} are results of this bundle. A second migration can spoil their values, for example by converting a unit twice. You will see a review first.`,
    confirm: 'Review them again',
  });
  if (answer) await review(true);
}

export const askSalvage = (run: string) =>
  askText({
    title: 'Save the originals',
    hint: 'This copies the originals that were not put back, so that you can compare them. Nothing else changes.',
    label: 'Path of a new or empty folder',
    confirm: 'Save',
    onSubmit: (folder) =>
      migrate({ step: 'salvage', run, folder })
        .then(() => query({ kind: 'wholePath', typed: folder }))
        .then((whole) => toast(`Saved the originals in ${whole}`)),
  });

/** Whether the window may close now. */
export async function settleWriting() {
  const { work } = useMigration.getState();
  if (!work || work.doing === 'reviewing') return true;
  const title = `Quit in the middle of ${work.doing === 'writing' ? 'a migration' : 'an undo'}?`;
  const message = 'It stops with nothing half written. You can go on with it later, from the history.';
  return (await askChoice({ title, message, confirm: 'Stop and quit' })) !== undefined;
}

export const formatMoment = (millis: number, timeStyle: 'short' | 'medium' = 'short') =>
  new Date(millis).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle });
