import { Circle, UnfoldVertical } from 'lucide-react';
import { useState } from 'react';
import { CHANGE_LABELS, type Selection, type SideLine, type SideRow } from '../../backend';
import { Empty } from '../../design/feedback';
import { counted } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { usePlace } from '../../state/place';
import { Words } from './ChangeText';
import { diffList } from './commands';

function Side({ line, mark }: { line: SideLine | null; mark?: 'removed' | 'added' }) {
  if (!line) return <div className="side absent" />;
  return (
    <div className={`side ${mark ?? ''}`}>
      <span className="side-number">{line.number}</span>
      <span className="side-sign">{mark && CHANGE_LABELS[mark].sign}</span>
      <span className="side-text selectable" style={{ paddingLeft: `min(${line.indent * 0.75}ch, 40%)` }}>
        <Words spans={line.spans} />
      </span>
    </div>
  );
}

export function Sides({ selection }: { selection: Selection }) {
  const hidden = usePlace((place) => place.hidden);
  const key = JSON.stringify(selection);
  const [opened, setOpened] = useState({ key, folds: [] as number[] });
  const unfolded = opened.key === key ? opened.folds : [];
  const unfold = (row: SideRow) => row.kind === 'fold' && setOpened({ key, folds: [...unfolded, row.start] });
  return (
    <>
      <div className="sides sides-heading faint">
        <span>Before</span>
        <span>After</span>
      </div>
      <PagedList
        ref={diffList}
        label="Before and after"
        wraps
        query={{ kind: 'sides', selection, hidden, unfolded }}
        anchorKey={key}
        onClick={unfold}
        onOpen={unfold}
        empty={<Empty icon={Circle} title="No text to compare" />}
      >
        {(row) =>
          row.kind === 'fold' ? (
            <div className="row folded sides-fold">
              <UnfoldVertical />
              {counted(row.lines, 'unchanged line')}
            </div>
          ) : (
            <div className={`sides code ${row.changed ? '' : 'alike'}`}>
              <Side line={row.before} mark={row.changed ? 'removed' : undefined} />
              <Side line={row.after} mark={row.changed ? 'added' : undefined} />
            </div>
          )
        }
      </PagedList>
    </>
  );
}
