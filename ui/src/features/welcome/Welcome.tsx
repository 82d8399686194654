import { ArrowRight, BookOpen, Folder, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { act } from '../../backend';
import { Button, IconButton } from '../../design/Button';
import { Field } from '../../design/Field';
import { Banner } from '../../design/feedback';
import { Keys } from '../../design/Keys';
import logo from '../../design/logo.svg';
import { attempt, buttonFor } from '../../state/commands';
import { useWorkspace } from '../../state/workspace';
import { bundleCommands, openBundle, startBundle } from './commands';
import './welcome.css';

/** `viewChoice` says in which view a bundle opens. */
export function Welcome({ viewChoice }: { viewChoice: ReactNode }) {
  const { recent, dialects, notice } = useWorkspace();
  return (
    <div className="welcome">
      <div className="welcome-page">
        <div className="welcome-title">
          <img src={logo} alt="" width={56} height={56} />
          <div className="grow">
            <h1>Migration Studio</h1>
            <p>See what a migration script does to every document, before its host runs it.</p>
          </div>
          {viewChoice}
        </div>
        {notice && (
          <Banner tone="warning" boxed>
            {notice}
          </Banner>
        )}
        <div className="welcome-actions">
          <Button large look="primary" {...buttonFor(bundleCommands.openFolder)}>
            Open folder
          </Button>
          <Button large {...buttonFor(bundleCommands.openFile)}>
            Open file
          </Button>
          <Button large {...buttonFor(bundleCommands.create)}>
            New bundle
          </Button>
          <form
            className="grow"
            onSubmit={(event) => {
              event.preventDefault();
              const path = String(new FormData(event.currentTarget).get('path'));
              void attempt(() => openBundle(path));
            }}
          >
            <Field
              large
              name="path"
              label="Path of a bundle"
              placeholder="Or type a bundle's path and press Enter"
            />
          </form>
        </div>
        <div className="welcome-lists">
          <section aria-labelledby="recent">
            <h2 id="recent">Recent</h2>
            {recent.length === 0 && <p className="welcome-none">Bundles that you open are listed here.</p>}
            <ul>
              {recent.slice(0, 5).map(({ path, name, version, dialectTitle }) => (
                <li key={path}>
                  <button
                    type="button"
                    className="welcome-item"
                    title={path}
                    onClick={() => attempt(() => openBundle(path))}
                  >
                    <Folder />
                    <span className="grow">
                      <strong className="clip">
                        {name} <span className="faint">{version}</span>
                      </strong>
                      <small className="clip">
                        {dialectTitle} · {path}
                      </small>
                    </span>
                  </button>
                  <IconButton
                    icon={X}
                    label={`Forget ${name}`}
                    onClick={() => attempt(() => act({ kind: 'forget', path }))}
                  />
                </li>
              ))}
            </ul>
          </section>
          <section aria-labelledby="samples">
            <h2 id="samples">Try a sample</h2>
            <ul>
              {dialects.map(({ name, title, sample }) => (
                <li key={name}>
                  <button
                    type="button"
                    className="welcome-item"
                    title={sample.summary}
                    data-dialect={name}
                    onClick={() => startBundle(name)}
                  >
                    <BookOpen />
                    <span className="grow">
                      <strong className="clip">{title}</strong>
                      <small className="clip">{sample.summary}</small>
                    </span>
                    <ArrowRight className="faint" />
                  </button>
                </li>
              ))}
            </ul>
          </section>
        </div>
        <p className="welcome-hint">
          Drop a bundle anywhere in this window. <Keys shortcut="Mod+K" /> lists every command.
        </p>
      </div>
    </div>
  );
}
