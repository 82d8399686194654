// The first step: the bundle, and what it is to migrate.

import { ChevronDown, Database, Download, File, FileArchive, Folder, Package, X } from 'lucide-react';
import { type CSSProperties, useState } from 'react';
import type { OtherBundleFacts, SourceRow } from '../../backend';
import { Button, IconButton } from '../../design/Button';
import { CommandButton } from '../../design/CommandButton';
import { Field } from '../../design/Field';
import { Banner } from '../../design/feedback';
import { counted, fileName, formatCount } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { attempt, buttonFor } from '../../state/commands';
import { useQuery } from '../../state/useQuery';
import { choose, useMigration, useNouns, useProject } from '../../state/workspace';
import { RemedyButtons } from '../remedies/Remedies';
import { runCommands } from '../run/commands';
import { VersionButton } from '../run/VersionButton';
import { showBundles } from '../welcome/bundleMenu';
import { add, sourceCommands, stepCommands } from './commands';
import { formatMoment } from './dialogs';
import { Foot, Heading, Sheet, StepButton, skippedInWords, Trouble } from './parts';
import { canResume, resume, undoRecord } from './runs';
import { migrate } from './steps';

const ICONS = { file: File, folder: Folder, archive: FileArchive, database: Database };

/** Takes a further bundle out of the run, and with it any others that came in the same folder. */
function removeBundle({ path }: OtherBundleFacts, also: string[]) {
  const holds = (given: string) =>
    path === given || /^[\\/]/.test(path.startsWith(given) ? path.slice(given.length) : '');
  return choose({ also: also.filter((given) => !holds(given)), alsoFromVersions: {} });
}

function OtherBundle({ bundle, also }: { bundle: OtherBundleFacts; also: string[] }) {
  return (
    <div className="item other-bundle">
      <Package className="item-icon" />
      <div className="grow">
        <strong className="clip">
          {bundle.name} <span className="faint">{bundle.version}</span>
        </strong>
        <small className="clip" title={bundle.path}>
          {bundle.path}
        </small>
      </div>
      <IconButton
        icon={X}
        label={`Migrate without ${bundle.name}`}
        onClick={() => attempt(() => removeBundle(bundle, also))}
      />
    </div>
  );
}

function Bundles() {
  const project = useProject();
  const { documents } = useNouns();
  if (!project?.about) return null;
  const { about, choices } = project;
  return (
    <>
      <div className="sheet-title">
        <h3 className="grow">{about.also.length > 0 ? 'The bundles' : 'The bundle'}</h3>
        {about.hasSeveralBundles && (
          <Button look="quiet" {...buttonFor(sourceCommands.bundle)}>
            Add a bundle
          </Button>
        )}
      </div>
      <section className="card" aria-label="Bundle">
        <div className="item">
          <Package className="item-icon" />
          <div className="grow">
            <strong className="clip">
              {project.name} <span className="faint">for {about.dialectTitle}</span>
            </strong>
            <small className="clip" title={project.path}>
              {project.path}
            </small>
          </div>
          <span className="faint">Version</span>
          <VersionButton />
          <CommandButton command={runCommands.options} label="The bundle’s options" />
          <Button aria-haspopup="menu" onClick={showBundles}>
            Another bundle <ChevronDown />
          </Button>
        </div>
        {about.also.map((bundle) => (
          <OtherBundle key={bundle.name} bundle={bundle} also={choices.also} />
        ))}
      </section>
      {about.lacksOldVersion && (
        <Banner
          tone="neutral"
          boxed
          actions={<RemedyButtons remedies={['name-old-bundle', 'name-starting-version']} />}
        >
          <b>Which version does the customer have?</b> The old one did not come with this bundle. It matters
          only for {documents} that do not say.
        </Banner>
      )}
      {choices.encoding && (
        <Banner
          tone="neutral"
          boxed
          actions={<Button onClick={() => attempt(() => choose({ encoding: null }))}>Take that back</Button>}
        >
          Files that are not UTF-8 are read as {choices.encoding}.
        </Banner>
      )}
    </>
  );
}

function Source({ row }: { row: SourceRow }) {
  const { kind, name, files, skipped } = row;
  const { document, documents } = useNouns();
  const Icon = ICONS[kind];
  return (
    <div className="item source">
      <Icon className="item-icon" />
      <div className="grow">
        <strong className="clip">{fileName(name)}</strong>
        <small className="clip" title={name}>
          {name}
        </small>
      </div>
      {kind === 'database' && <span className="faint figures">{counted(files, document, documents)}</span>}
      {(kind === 'folder' || kind === 'archive') && (
        <span
          className="faint figures clip source-count"
          title={skipped > 0 ? skippedInWords(row) : undefined}
        >
          {counted(files, 'file')}
          {skipped > 0 && `, and ${formatCount(skipped)} of another kind skipped`}
          {row.skippedNames.length > 0 && `: ${row.skippedNames.join(', ')}`}
        </span>
      )}
      <span className="button quiet icon" data-part="remove" title="Take it off the list (Delete)">
        <X />
      </span>
    </div>
  );
}

function Sources({ count }: { count: number }) {
  const remove = ({ source }: SourceRow) => void attempt(() => migrate({ step: 'remove', source }));
  return (
    <div className="card sources" style={{ '--rows': count } as CSSProperties}>
      <PagedList
        label="What to migrate"
        wraps
        query={{ kind: 'sources' }}
        isSelected={() => false}
        onClick={(row, part) => part === 'remove' && remove(row)}
        onKey={(row, { key }) => {
          const removes = key === 'Delete' || key === 'Backspace';
          if (removes) remove(row);
          return removes;
        }}
        empty={null}
      >
        {(row) => <Source row={row} />}
      </PagedList>
    </div>
  );
}

function DropZone({ isEmpty }: { isEmpty: boolean }) {
  const { documents } = useNouns();
  const [path, setPath] = useState('');
  return (
    <div className="drop-zone" data-empty={isEmpty}>
      {isEmpty && (
        <>
          <Download />
          <strong>Drop the {documents} here</strong>
          <p className="faint">
            The customer’s zip, single files, a whole folder, or an export with many in one file.
          </p>
        </>
      )}
      <div className="drop-actions">
        <Button {...buttonFor(sourceCommands.files)}>Add files</Button>
        <Button {...buttonFor(sourceCommands.folder)}>Add a folder</Button>
        <Button {...buttonFor(sourceCommands.database)}>Add a database</Button>
        <form
          className="grow"
          onSubmit={(event) => {
            event.preventDefault();
            void attempt(() => add([path]).then(() => setPath('')));
          }}
        >
          <Field
            name="source"
            label="Path of a file or folder to migrate"
            placeholder="Or type a path and press Enter"
            value={path}
            onChange={(event) => setPath(event.target.value)}
          />
        </form>
      </div>
    </div>
  );
}

/** After a crash or a power cut, this is the first thing to know. */
function Unfinished() {
  const { answer } = useQuery({ kind: 'history', view: { offset: 0, limit: 20, cursor: null } });
  const run = answer?.rows.find(canResume);
  if (!run) return null;
  const actions = (
    <>
      <Button onClick={() => attempt(() => undoRecord(run))}>Undo it</Button>
      <Button onClick={() => attempt(() => resume(run))}>Resume</Button>
    </>
  );
  return (
    <Banner tone="warning" boxed actions={actions}>
      <b>The migration of {formatMoment(run.started)} did not finish.</b> Nothing is lost or half written.
    </Banner>
  );
}

export function Choose() {
  const { documents } = useNouns();
  const sources = useMigration((migration) => migration.sources);
  return (
    <>
      <Sheet>
        <Heading title={`Which ${documents} need migrating?`}>
          You will see every change before anything is written, and you can undo it afterwards.
        </Heading>
        <Trouble boxed />
        <Unfinished />
        <Bundles />
        <h3>The {documents}</h3>
        {sources > 0 && <Sources count={sources} />}
        <DropZone isEmpty={sources === 0} />
      </Sheet>
      <Foot>
        {sources > 1 && (
          <StepButton command={stepCommands.startOver} icon={X} look="quiet" title={undefined}>
            Clear the list
          </StepButton>
        )}
        <span className="grow" />
        <StepButton command={stepCommands.forward} look="primary">
          Review the changes
        </StepButton>
      </Foot>
    </>
  );
}
