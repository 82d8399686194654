import { Badge } from '../../design/Badge';
import { useStale } from '../../state/workspace';

/** For the bar of a pane that shows results. The diff pane says why they are stale. */
export function StaleBadge() {
  return (
    useStale() && (
      <span className="stale-badge" title="These are the results of an earlier text.">
        <Badge>stale</Badge>
      </span>
    )
  );
}
