import { share, urgency } from './scale';
import './timing.css';

export function TimeBar({ micros, limit }: { micros: number; limit: number }) {
  return (
    <span className={`time-bar tone-${urgency(micros, limit)}`}>
      <span style={{ width: `${100 * share(micros, limit)}%` }} />
    </span>
  );
}
