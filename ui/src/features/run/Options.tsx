// How the bundle runs: the version to start from, dependencies, the time limit, the runtime, and the dialect's own options.

import type { BundleFacts, Choices, OptionSpec, Runtime } from '../../backend';
import { Button } from '../../design/Button';
import { Dialog } from '../../design/dialogs';
import { Field } from '../../design/Field';
import { capitalised } from '../../design/format';
import { showOverlay } from '../../design/overlay';
import { attempt } from '../../state/commands';
import { actInBundle, choose, currentProject, NO_CHOICES } from '../../state/workspace';

const fieldOf = (spec: OptionSpec) => `option ${spec.name}`;

export const optionLabel = (spec: OptionSpec) => capitalised(spec.name.replaceAll('-', ' '));

function Option({ spec, chosen, inForce }: { spec: OptionSpec; chosen?: string; inForce?: string }) {
  const label = optionLabel(spec);
  const name = fieldOf(spec);
  const help = <small className="faint">{spec.help}</small>;
  if (spec.valueName === null) {
    return (
      <label className="option switch">
        <input type="checkbox" name={name} value="true" defaultChecked={inForce === 'true'} />
        <span>{label}</span>
        {help}
      </label>
    );
  }
  const usual = chosen === undefined ? inForce : undefined;
  return (
    <div className="option">
      {spec.choices.length > 0 ? (
        <label className="labelled">
          <span>{label}</span>
          <select className="field" name={name} defaultValue={chosen ?? ''}>
            <option value="">{usual ?? 'default'}</option>
            {spec.choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        </label>
      ) : (
        <Field
          labelled
          label={label}
          name={name}
          defaultValue={chosen}
          placeholder={usual ?? spec.valueName}
        />
      )}
      {help}
    </div>
  );
}

const RUNTIMES: Record<Runtime, string> = {
  quickjs: 'QuickJS',
  both: 'QuickJS, then compared with Node',
  node: 'Node alone',
};

function RuntimeOption({ inForce }: { inForce: Runtime }) {
  return (
    <div className="option whole">
      <label className="labelled">
        <span>JavaScript engine</span>
        <select className="field" name="runtime" defaultValue={inForce}>
          {Object.entries(RUNTIMES).map(([runtime, title]) => (
            <option key={runtime} value={runtime}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <small className="faint">
        Node must be installed. Only QuickJS gives the line behind each change, values and coverage.
      </small>
    </div>
  );
}

const paths = (text: string) =>
  text
    .split(';')
    .map((path) => path.trim())
    .filter(Boolean);

function apply(form: FormData, about: BundleFacts, choices: Choices) {
  const text = (name: string) => String(form.get(name) ?? '').trim();
  const runtime = form.get('runtime') as Runtime | null;
  const options = about.options
    .map((spec) => [spec.name, text(fieldOf(spec))])
    .filter(([, value]) => value !== '');
  return choose({
    from: text('from') || null,
    fromVersion: text('fromVersion') || null,
    with: paths(text('with')),
    ...(form.has('also') && {
      also: paths(text('also')),
      alsoFromVersions: paths(text('also')).join() === choices.also.join() ? choices.alsoFromVersions : {},
    }),
    timeLimit: Number(text('timeLimit')) || null,
    runtime: runtime === (choices.runtime ?? about.runtime) ? choices.runtime : runtime,
    options: Object.fromEntries(options),
  });
}

function Options({ about, choices, close }: { about: BundleFacts; choices: Choices; close: () => void }) {
  const reset = () => attempt(() => choose({ ...NO_CHOICES, dialect: choices.dialect }).then(close));
  return (
    <Dialog
      title="Run options"
      confirm="Apply"
      close={close}
      onSubmit={async (form) => {
        await apply(form, about, choices);
        if (form.has('save')) await actInBundle({ kind: 'saveChoices' });
      }}
      otherActions={
        <Button large look="quiet" onClick={reset}>
          Reset
        </Button>
      }
    >
      <div className="options">
        <Field
          labelled
          name="fromVersion"
          label="Version installed now"
          defaultValue={choices.fromVersion ?? ''}
          placeholder={about.fromVersion ?? 'unknown'}
        />
        <Field
          labelled
          name="timeLimit"
          type="number"
          min={1}
          max={3_600_000}
          label={`Time limit for each ${about.nouns.step}, in ms`}
          defaultValue={choices.timeLimit ?? ''}
          placeholder={String(about.timeLimitMicros / 1000)}
        />
        <Field
          labelled
          className="whole"
          name="from"
          label="Bundle installed now"
          defaultValue={choices.from ?? ''}
          placeholder="Path of a folder or archive, or git:TAG"
        />
        <Field
          labelled
          className="whole"
          name="with"
          label="Dependencies that are not beside the bundle"
          defaultValue={choices.with.join('; ')}
          placeholder="Paths, with ; between them"
        />
        {about.hasSeveralBundles && (
          <Field
            labelled
            className="whole"
            name="also"
            label="Further bundles to migrate with"
            defaultValue={choices.also.join('; ')}
            placeholder="Paths, with ; between them"
          />
        )}
        {about.runtime && <RuntimeOption inForce={choices.runtime ?? about.runtime} />}
        {about.options.length > 0 && <h3 className="whole">{about.dialectTitle}</h3>}
        {about.options.map((spec) => (
          <Option
            key={spec.name}
            spec={spec}
            chosen={choices.options[spec.name]}
            inForce={about.optionValues[spec.name]}
          />
        ))}
        {currentProject()?.writable && (
          <label className="option switch whole">
            <input type="checkbox" name="save" />
            <span>Save them to studio.toml</span>
            <small className="faint">The command line and other checkouts then run with them too.</small>
          </label>
        )}
      </div>
    </Dialog>
  );
}

export function showOptions() {
  const { about, choices } = currentProject() ?? {};
  return (
    about && choices && showOverlay((close) => <Options about={about} choices={choices} close={close} />)
  );
}
