// What a finding's code means, and the two ways to silence one that is a false alarm.

import { BellOff, BookOpen, Copy, Wrench } from 'lucide-react';
import { type ExampleSection, type Finding, query, SEVERITY_LABELS } from '../../backend';
import { Button } from '../../design/Button';
import { copy } from '../../design/clipboard';
import { ReadingDialog } from '../../design/dialogs';
import { ToneIcon } from '../../design/feedback';
import type { MenuItem } from '../../design/menu';
import { showOverlay } from '../../design/overlay';
import { Prose } from '../../design/Prose';
import { ScrollRegion } from '../../design/ScrollRegion';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { showFile, showLine } from '../../state/place';
import { actInBundle, currentProject } from '../../state/workspace';
import { remedyActions } from '../remedies/actions';

/** The text arrives unsaved, so that the editor's undo takes it back. */
async function silence({ code, location }: Finding, onLine: boolean) {
  const at = onLine ? location : null;
  await actInBundle({ kind: 'silence', code, at });
  if (at) showLine({ file: at.file, line: at.line });
  else showFile('studio.toml');
  toast(`${code} is silenced, once you save`);
}

/** An error is what the host would do, so it cannot be silenced. */
export function silenceItems(finding: Finding): MenuItem[] {
  const project = currentProject();
  if (finding.severity === 'error' || !project?.writable) return [];
  const inScript = project.files.some(
    ({ path, kind }) => (kind === 'script' || kind === 'import') && path === finding.location?.file,
  );
  return [
    ...(inScript
      ? [{ title: 'Silence on this line', icon: BellOff, run: () => silence(finding, true) }]
      : []),
    { title: 'Silence in the bundle', icon: BellOff, run: () => silence(finding, false) },
  ];
}

function Example({ sections }: { sections: ExampleSection[] }) {
  return (
    <details className="example">
      <summary>An example</summary>
      <ScrollRegion label="Example">
        {sections.map(({ title, story, files }) => (
          <section key={title} data-title={title}>
            <h3>{title}</h3>
            {story && <p>{story}</p>}
            {files.map(({ path, text }) => (
              <figure key={path}>
                <figcaption className="faint">{path}</figcaption>
                <pre className="code">{text}</pre>
              </figure>
            ))}
          </section>
        ))}
      </ScrollRegion>
    </details>
  );
}

export const explain = (finding: Finding) =>
  attempt(async () => {
    const { summary, advice, remedies, example } = await query({ kind: 'explain', code: finding.code });
    const actions = remedyActions(finding.remedies.length > 0 ? finding.remedies : remedies);
    const chosen = await showOverlay<MenuItem>((close) => (
      <ReadingDialog
        label={finding.code}
        close={close}
        otherActions={silenceItems(finding).map((item) => (
          <Button key={item.title} large onClick={() => close(item)}>
            {item.title}
          </Button>
        ))}
      >
        <h2>
          <ToneIcon tone={SEVERITY_LABELS[finding.severity].tone} label={finding.severity} />
          {finding.code}
        </h2>
        <b className="selectable">
          <Prose text={summary} />
        </b>
        <p className="selectable">
          <Prose text={advice} />
        </p>
        <blockquote className="selectable">{finding.message}</blockquote>
        {actions.length > 0 && (
          <div className="row-remedies">
            {actions.map((item) => (
              <Button key={item.title} icon={Wrench} onClick={() => close(item)}>
                {item.title}
              </Button>
            ))}
          </div>
        )}
        <Example sections={example} />
      </ReadingDialog>
    ));
    await chosen?.run();
  });

export const explainItem = (finding: Finding): MenuItem => ({
  title: `Explain ${finding.code}`,
  icon: BookOpen,
  run: () => explain(finding),
});

export const findingMenu = (finding: Finding): MenuItem[][] => [
  remedyActions(finding.remedies),
  [
    explainItem(finding),
    { title: 'Copy the message', icon: Copy, run: () => copy('the message', finding.message) },
  ],
  silenceItems(finding),
];
