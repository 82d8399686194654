// The dialogs that only remedies open.

import { pickPaths, query, SEVERITY_LABELS } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button } from '../../design/Button';
import { Dialog, ReadingDialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { showOverlay } from '../../design/overlay';
import { Prose } from '../../design/Prose';
import { ScrollRegion } from '../../design/ScrollRegion';
import { attempt } from '../../state/commands';

export function askBundle(title: string, onSubmit: (path: string) => Promise<void>) {
  return showOverlay((close) => {
    const browse = async (directory: boolean) => {
      const [path] = await pickPaths({ title, directory });
      if (path) await onSubmit(path).then(() => close());
    };
    const buttons = (
      <>
        <Button large onClick={() => attempt(() => browse(true))}>
          A folder…
        </Button>
        <Button large onClick={() => attempt(() => browse(false))}>
          An archive…
        </Button>
      </>
    );
    const submit = (form: FormData) => onSubmit(String(form.get('path')).trim());
    return (
      <Dialog title={title} confirm="Use" close={close} onSubmit={submit} otherActions={buttons}>
        <Field large labelled required name="path" label="Path of a folder or archive" />
      </Dialog>
    );
  });
}

export async function showCodes() {
  const codes = await query({ kind: 'codes' });
  await showOverlay((close) => (
    <ReadingDialog label="All codes" close={close}>
      <h2>All codes</h2>
      <ScrollRegion label="Codes">
        {codes.map(({ name, severity, summary }) => (
          <p key={name}>
            <b className="code">{name}</b> <Badge tone={SEVERITY_LABELS[severity].tone}>{severity}</Badge>
            <br />
            <Prose text={summary} />
          </p>
        ))}
      </ScrollRegion>
    </ReadingDialog>
  ));
}
