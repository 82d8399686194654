// The third step: where to write, and the last look before it.

import { FileArchive, FolderOutput, type LucideIcon, Replace } from 'lucide-react';
import type { ReactNode } from 'react';
import { pickNewPath, pickPaths } from '../../backend';
import { Button } from '../../design/Button';
import { Field } from '../../design/Field';
import { Banner } from '../../design/feedback';
import { counted } from '../../design/format';
import { attempt } from '../../state/commands';
import { useQuery } from '../../state/useQuery';
import { useMigration, useNouns } from '../../state/workspace';
import { stepCommands } from './commands';
import { Foot, Heading, Sheet, StepButton, skippedInWords, Trouble } from './parts';
import { destination, typedOutput, useSteps } from './steps';

type PlaceName = 'folder' | 'zip' | 'inPlace';

function chosenPlace(): PlaceName {
  const { inPlace, asZip } = destination();
  if (inPlace) return 'inPlace';
  return asZip ? 'zip' : 'folder';
}

const FAILURES: Record<PlaceName, string> = {
  inPlace: 'What fails stays as it is.',
  folder: 'A file that fails is not copied into the folder. In a file of many, what fails stays as it is.',
  zip: 'Their originals go into a folder of their own in the zip.',
};

interface PlaceProps {
  name: PlaceName;
  icon: LucideIcon;
  title: string;
  meaning: string;
  children?: ReactNode;
}

function Place({ name, icon: Icon, title, meaning, children }: PlaceProps) {
  const isChosen = chosenPlace() === name;
  const choose = () => useSteps.setState({ inPlace: name === 'inPlace', asZip: name === 'zip' });
  return (
    <div className="card place" data-chosen={isChosen}>
      <label className="item">
        <input type="radio" name="place" checked={isChosen} onChange={choose} />
        <Icon className="item-icon" />
        <span className="grow">
          <strong>{title}</strong>
          <small>{meaning}</small>
        </span>
      </label>
      {isChosen && children && <div className="place-details">{children}</div>}
    </div>
  );
}

function Switch({
  name,
  title,
  children,
}: {
  name: 'allOrNothing' | 'overwrite';
  title: string;
  children: ReactNode;
}) {
  return (
    <label className="switch-line">
      <input
        type="checkbox"
        name={name}
        checked={destination()[name]}
        onChange={(event) => useSteps.setState({ [name]: event.target.checked })}
      />
      <span>
        {title} <small className="faint">{children}</small>
      </span>
    </label>
  );
}

async function browse(name: 'folder' | 'zip') {
  const [path] =
    name === 'zip'
      ? [await pickNewPath({ title: 'Name the zip', defaultPath: destination().zip })]
      : await pickPaths({ title: 'Choose the folder to write into', directory: true });
  if (path) useSteps.setState({ [name]: path });
}

function Output({ name, label }: { name: 'folder' | 'zip'; label: string }) {
  const value = destination()[name];
  const { answer: whole } = useQuery({ kind: 'wholePath', typed: typedOutput() });
  return (
    <>
      <div className="field-with-button">
        <Field
          large
          name={name}
          label={label}
          value={value}
          onChange={(event) => useSteps.setState({ [name]: event.target.value })}
        />
        <Button large onClick={() => attempt(() => browse(name))}>
          Browse…
        </Button>
      </div>
      {whole && whole !== value.trim() && (
        <small className="whole-path faint selectable">That is {whole}</small>
      )}
    </>
  );
}

export function Destination() {
  const { document, documents } = useNouns();
  const { review, hasDatabase, hasArchive } = useMigration();
  useSteps();
  if (!review) return null;
  const { inPlace, allOrNothing } = destination();
  const { failed = 0, leftOut = 0 } = review.counts.byStanding;
  const { skipped } = review.counts;
  const some = (count: number) => counted(count, document, documents);
  return (
    <>
      <Sheet>
        <Heading title={`Where should the migrated ${documents} go?`}>
          Whichever you choose, you can undo it afterwards.
        </Heading>
        <Trouble boxed />
        <div className="places" role="radiogroup" aria-label="Where to write">
          <Place
            name="folder"
            icon={FolderOutput}
            title="Into a folder"
            meaning={`The originals are not touched. ${leftOut > 0 ? 'What needs no change or is left out' : 'What needs no change'} is copied as it is.`}
          >
            <Output name="folder" label="Folder to write into" />
            <Switch name="overwrite" title="Replace files that are in the way">
              Otherwise a different file of the same name is left alone.
            </Switch>
          </Place>
          <Place
            name="zip"
            icon={FileArchive}
            title="Into a zip"
            meaning="One file to send back, laid out as what you received. The originals are not touched."
          >
            <Output name="zip" label="Zip to write" />
            <Switch name="overwrite" title="Replace a zip of this name">
              Undo brings it back.
            </Switch>
          </Place>
          {!hasArchive && (
            <Place
              name="inPlace"
              icon={Replace}
              title="In place"
              meaning={`The ${hasDatabase ? `${documents} in the database` : 'files'} are replaced. A copy of each original is kept on this computer.`}
            />
          )}
        </div>
        <Switch name="allOrNothing" title="All or nothing">
          If even one {document} cannot be migrated, write none of them.
        </Switch>
        {failed > 0 && (
          <Banner tone={allOrNothing ? 'danger' : 'warning'} boxed>
            <b>{some(failed)} cannot be migrated.</b>{' '}
            {allOrNothing
              ? 'With “All or nothing”, nothing would be written. Untick it, or go back and leave out what fails.'
              : FAILURES[chosenPlace()]}
          </Banner>
        )}
        {skipped > 0 && !inPlace && (
          <p className="faint skipped">
            {chosenPlace() === 'zip' && hasArchive
              ? `Not migrated: ${skippedInWords(review.counts)}. Those from an archive go into the zip as they are.`
              : `Not copied: ${skippedInWords(review.counts)}.`}
          </p>
        )}
      </Sheet>
      <Foot>
        <StepButton command={stepCommands.back} look="quiet">
          Back
        </StepButton>
        <span className="grow" />
        {leftOut > 0 && <span className="faint">{some(leftOut)} left out</span>}
        <StepButton
          command={stepCommands.write}
          look="primary"
          disabled={(allOrNothing && failed > 0) || (!inPlace && typedOutput() === '')}
        >
          {review.counts.changed > 0 ? `Migrate ${some(review.counts.changed)}` : 'Record my answers'}
          {inPlace && ' in place'}
        </StepButton>
      </Foot>
    </>
  );
}
