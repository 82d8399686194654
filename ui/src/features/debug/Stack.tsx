import type { Frame } from '../../backend';
import { lineName } from '../../design/format';
import { showLine } from '../../state/place';
import './debug.css';

/** Innermost first. A frame leads to its line. */
export function Stack({ frames }: { frames: Frame[] }) {
  const numbered = frames.map((frame, depth) => ({ ...frame, depth }));
  return (
    <ol className="stack" aria-label="Stack">
      {numbered.map(({ function: name, location, depth }) => (
        <li key={depth}>
          <button
            type="button"
            title={`${location.file}, line ${location.line}`}
            onClick={() => showLine(location, true)}
          >
            <span className="code clip">{name}</span>
            <span className="link clip">{lineName(location)}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}
