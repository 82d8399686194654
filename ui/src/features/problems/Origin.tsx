import type { Location, Names } from '../../backend';
import { lineName } from '../../design/format';

interface OriginProps {
  names: Names | null;
  at: Location | null;
}

/** Where a problem or a log line comes from: its step, and its line of the script. */
export function Origin({ names, at }: OriginProps) {
  return (
    <span className="origin">
      {names && (
        <span className="clip faint">{[names.document, names.step].filter(Boolean).join(' › ')}</span>
      )}
      {at && (
        <span className="link" data-part="line">
          {lineName(at)}
        </span>
      )}
    </span>
  );
}
