import type { Mark, ReleaseDetails } from '../../backend';
import { ToneIcon } from '../../design/feedback';
import { ScrollRegion } from '../../design/ScrollRegion';

export const TONES = { none: 'neutral', passed: 'success', untested: 'warning', failed: 'danger' } as const;

function Cell({ mark }: { mark: Mark }) {
  return (
    <td title={mark === 'none' ? 'Nothing to try' : mark}>
      {mark === 'none' ? <span className="faint">–</span> : <ToneIcon tone={TONES[mark]} label={mark} />}
    </td>
  );
}

interface MatrixProps {
  report: ReleaseDetails;
  /** The version whose problems and differences are listed alone. */
  chosen: string | null;
  onChoose: (name: string) => void;
}

/** A row for each old version. */
export function Matrix({ report, chosen, onChoose }: MatrixProps) {
  return (
    <ScrollRegion className="release-matrix" label="Old versions">
      <table>
        <thead>
          <tr>
            <th scope="col">From</th>
            {report.columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {report.rows.map(({ title, row }) => (
            <tr key={row.name} className={`${row.status} ${row.name === chosen ? 'chosen' : ''}`}>
              <th scope="row">
                <button
                  type="button"
                  className="clip figures"
                  title={`Show only what concerns ${title}`}
                  aria-pressed={row.name === chosen}
                  onClick={() => onChoose(row.name)}
                >
                  {title}
                </button>
              </th>
              <Cell mark={row.direct} />
              <Cell mark={row.values} />
              <Cell mark={row.stepwise} />
              <Cell mark={row.scripts} />
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollRegion>
  );
}
