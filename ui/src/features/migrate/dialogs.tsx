// The Migrate view's questions: a database's address, the report's name, and those before a step with consequences.

import { useState } from 'react';
import { pickNewPath, query } from '../../backend';
import { Button } from '../../design/Button';
import { askChoice, Dialog } from '../../design/dialogs';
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
  onSubmit: (address: string) => unknown;
}

export function askDatabase({ title, confirm, message, address, onSubmit }: DatabaseQuestion) {
  const submit = (form: FormData) =>
    onSubmit(
      withLogin(
        address ?? String(form.get('address')),
        String(form.get('user')),
        String(form.get('password')),
      ),
    );
  const user = address && decodeURIComponent(new URL(address).username);
  return showOverlay((close) => (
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
    </Dialog>
  ));
}

function SaveReport({ suggested, close }: { suggested: string; close: () => void }) {
  const [path, setPath] = useState(suggested);
  /** The system's dialog has asked before it gives the name of a file that exists. */
  const [picked, setPicked] = useState<string>();
  async function browse() {
    const chosen = await pickNewPath({ title: 'Save the report', defaultPath: path });
    if (!chosen) return;
    setPath(chosen);
    setPicked(chosen);
  }
  async function save() {
    await migrate({ step: 'export', path, replace: path === picked, made: formatMoment(Date.now()) });
    toast(`Saved ${fileName(path)}`);
  }
  return (
    <Dialog title="Save the report" confirm="Save" close={close} onSubmit={save}>
      <p>One file that opens in any browser, to attach to a ticket. It shows the values that change.</p>
      <div className="field-with-button">
        <Field large labelled required label="File" value={path} onChange={(e) => setPath(e.target.value)} />
        <Button large onClick={() => attempt(browse)}>
          Browse…
        </Button>
      </div>
    </Dialog>
  );
}

export async function saveReport() {
  const suggested = await query({ kind: 'reportPath' });
  await showOverlay((close) => <SaveReport suggested={suggested} close={close} />);
}

export async function askAgain() {
  const documents = currentProject()?.about?.nouns.documents;
  const answer = await askChoice({
    title: 'Migrate them a second time?',
    message: `A second migration can spoil values, for example by converting a unit twice. Go on only if these ${documents} are fresh copies from before the migration. You will see a review first.`,
    confirm: 'Review them again',
  });
  if (answer) await review(true);
}

/** Whether the window may close now. */
export async function settleWriting() {
  const { work } = useMigration.getState();
  if (!work || work.doing === 'reviewing') return true;
  const title = `Quit in the middle of ${work.doing === 'writing' ? 'a migration' : 'an undo'}?`;
  const message = 'It stops with nothing half written. You can go on with it later, from the history.';
  return (await askChoice({ title, message, confirm: 'Stop and quit' })) !== undefined;
}

export const formatMoment = (millis: number) =>
  new Date(millis).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
