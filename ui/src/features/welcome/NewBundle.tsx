import { useState } from 'react';
import { act, pickPaths } from '../../backend';
import { Button } from '../../design/Button';
import { Dialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { attempt } from '../../state/commands';
import { useWorkspace } from '../../state/workspace';

export function NewBundle({ sampleOf, close }: { sampleOf?: string; close: () => void }) {
  const { dialects, bundlesFolder } = useWorkspace();
  const [parent, setParent] = useState(bundlesFolder);
  const sample = dialects.find(({ name }) => name === sampleOf);

  function create(form: FormData) {
    const name = String(form.get('name')).trim();
    return act({
      kind: 'create',
      dialect: sampleOf ?? String(form.get('dialect')),
      sample: !!sample,
      parent,
      name,
    });
  }

  async function browse() {
    const [picked] = await pickPaths({ title: 'Choose where to keep it', directory: true });
    if (picked) setParent(picked);
  }

  return (
    <Dialog
      title={sample ? `Try the ${sample.title} sample` : 'New bundle'}
      confirm={sample ? 'Copy and open' : 'Create'}
      close={close}
      onSubmit={create}
    >
      {sample && <p>The sample is copied to a folder of yours, where you can change it freely.</p>}
      <Field
        large
        labelled
        required
        name="name"
        label="Folder name"
        defaultValue={sample ? `${sampleOf}-sample` : 'my_bundle'}
      />
      <div className="field-with-button">
        <Field
          large
          labelled
          required
          label="Inside"
          value={parent}
          onChange={(event) => setParent(event.target.value)}
        />
        <Button large onClick={() => attempt(browse)}>
          Browse…
        </Button>
      </div>
      {!sample && (
        <fieldset className="hosts">
          <legend>Host</legend>
          {dialects.map(({ name, title }, index) => (
            <label key={name}>
              <input type="radio" name="dialect" value={name} defaultChecked={index === 0} />
              {title}
            </label>
          ))}
        </fieldset>
      )}
    </Dialog>
  );
}
