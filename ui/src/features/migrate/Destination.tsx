// The third step: where to write, and the last look before it.

import { FolderOutput, type LucideIcon, Replace } from 'lucide-react';
import type { ReactNode } from 'react';
import { pickPaths } from '../../backend';
import { Button } from '../../design/Button';
import { Field } from '../../design/Field';
import { Banner } from '../../design/feedback';
import { counted } from '../../design/format';
import { attempt } from '../../state/commands';
import { useMigration, useNouns } from '../../state/workspace';
import { stepCommands } from './commands';
import { Foot, Heading, Sheet, StepButton, Trouble } from './parts';
import { destination, useSteps } from './steps';

interface PlaceProps {
  inPlace: boolean;
  icon: LucideIcon;
  title: string;
  meaning: string;
  children?: ReactNode;
}

function Place({ inPlace, icon: Icon, title, meaning, children }: PlaceProps) {
  const isChosen = destination().inPlace === inPlace;
  return (
    <div className="card place" data-chosen={isChosen}>
      <label className="item">
        <input type="radio" name="place" checked={isChosen} onChange={() => useSteps.setState({ inPlace })} />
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

async function browse() {
  const [folder] = await pickPaths({ title: 'Choose the folder to write into', directory: true });
  if (folder) useSteps.setState({ folder });
}

export function Destination() {
  const { document, documents } = useNouns();
  const { review, hasDatabase } = useMigration();
  useSteps();
  if (!review) return null;
  const { inPlace, folder, allOrNothing } = destination();
  const { failed = 0, leftOut = 0 } = review.counts.byStanding;
  const some = (count: number) => counted(count, document, documents);
  return (
    <>
      <Sheet>
        <Heading title={`Where should the migrated ${documents} go?`}>
          Either way, you can undo it afterwards.
        </Heading>
        <Trouble boxed />
        <div className="places" role="radiogroup" aria-label="Where to write">
          <Place
            inPlace={false}
            icon={FolderOutput}
            title="Into a folder"
            meaning={`The originals are not touched. ${leftOut > 0 ? 'What needs no change or is left out' : 'What needs no change'} is copied as it is.`}
          >
            <div className="field-with-button">
              <Field
                large
                name="folder"
                label="Folder to write into"
                value={folder}
                onChange={(event) => useSteps.setState({ folder: event.target.value })}
              />
              <Button large onClick={() => attempt(browse)}>
                Browse…
              </Button>
            </div>
            <Switch name="overwrite" title="Replace files that are in the way">
              Otherwise a different file of the same name is left alone.
            </Switch>
          </Place>
          <Place
            inPlace
            icon={Replace}
            title="In place"
            meaning={`The ${hasDatabase ? `${documents} in the database` : 'files'} are replaced. A copy of each original is kept on this computer.`}
          />
        </div>
        <Switch name="allOrNothing" title="All or nothing">
          If even one {document} cannot be migrated, write none of them.
        </Switch>
        {failed > 0 && (
          <Banner tone={allOrNothing ? 'danger' : 'warning'} boxed>
            <b>{some(failed)} cannot be migrated.</b>{' '}
            {allOrNothing
              ? 'With “All or nothing”, nothing would be written. Untick it, or go back and leave out what fails.'
              : inPlace
                ? 'What fails stays as it is.'
                : 'A file that fails is not copied into the folder. In a file of many, what fails stays as it is.'}
          </Banner>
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
          disabled={(allOrNothing && failed > 0) || (!inPlace && folder.trim() === '')}
        >
          {review.counts.changed > 0 ? `Migrate ${some(review.counts.changed)}` : 'Record my answers'}
          {inPlace && ' in place'}
        </StepButton>
      </Foot>
    </>
  );
}
