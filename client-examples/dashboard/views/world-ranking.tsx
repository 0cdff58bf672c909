import { type ReactNode, useState } from 'react';
import type { Ramp } from '../charts/colors.js';
import { type Axis, intervalOf, orDash, whole } from '../charts/format.js';
import { FLAGS } from '../charts/world-map.js';
import { Field } from '../controls/fields.js';
import { Link } from '../parts/layout.js';
import { SEVERITY_LABELS, useInPlainWords } from '../parts/notices.js';
import { type Column, DownloadableTable } from '../parts/table.js';
import { type Entry, linkTo } from './world-data.js';

interface Props {
  entries: Entry[];
  year: number;
  axis: Axis;
  ramp?: Ramp;
  csv(): string;
}

const ROWS_AT_ONCE = 250;

const searchable = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** A warning's first sentence, without the population's id or a long list of years before the reason. */
function gistOf(message: string, id: string): string {
  const [first] = message.replace(`${id}: `, '').split(/(?<=\.) (?=\p{Lu})/u);
  const short = first.replace(/^In (\d{4})[-\d]*, [-\d, ]*(\d{4}) /, 'In some years of $1-$2 ');
  return short.charAt(0).toUpperCase() + short.slice(1);
}

function Reasons({ entry: { flag, reasons, population } }: { entry: Entry }) {
  const inPlainWords = useInPlainWords();
  if (!flag) return null;
  return (
    <details className={`reasons ${flag}`}>
      <summary>
        <b>{flag === 'severe' ? SEVERITY_LABELS.SEVERE : FLAGS[flag].label}</b>{' '}
        <span>{inPlainWords(gistOf(reasons[0], population.id))}</span>
      </summary>
      {reasons.map((reason) => (
        <p key={reason}>{inPlainWords(reason)}</p>
      ))}
    </details>
  );
}

export function WorldRanking({ entries, year, axis: { format }, ramp, csv }: Props): ReactNode {
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const wanted = searchable(search.trim());
  const matches = wanted
    ? entries.filter(({ name, population }) =>
        searchable(`${name} ${population.country.code}`).includes(wanted),
      )
    : entries;
  const columns: Column<Entry>[] = [
    {
      heading: 'Rank and name',
      text: true,
      cell: (entry) => (
        <span className="ranked">
          <span className="rank">{entry.rank ?? '–'}</span> <Link to={linkTo(entry)}>{entry.name}</Link>
          {entry.flag && (
            <svg width="12" height="12" viewBox="-6 -6 12 12" aria-hidden="true">
              {FLAGS[entry.flag].symbol}
            </svg>
          )}
        </span>
      ),
    },
    {
      heading: `In ${year}`,
      cell: ({ value, isForecast, rank }) => (
        <>
          <b className={isForecast ? 'is-forecast' : undefined}>{orDash(format, value)}</b>{' '}
          <span className="swatch" style={{ background: rank ? ramp?.color(value!) : undefined }} />
        </>
      ),
    },
    { heading: '80% interval', cell: (entry) => intervalOf(format, entry) },
    {
      heading: 'Kind',
      text: true,
      cell: ({ value, isForecast }) => value !== null && (isForecast ? <i>Forecast</i> : 'Observed'),
    },
    { heading: 'Warnings', text: true, cell: (entry) => <Reasons entry={entry} /> },
  ];
  return (
    <>
      <div className="tools">
        <Field label="Find">
          {(id) => (
            <input id={id} type="search" value={search} onChange={(event) => setSearch(event.target.value)} />
          )}
        </Field>
        <span className="hint" role="status">
          {matches.length > limit
            ? `The first ${whole(limit)} of ${whole(matches.length)}`
            : wanted && `${whole(matches.length)} found`}
        </span>
        {matches.length > limit && <button onClick={() => setLimit(2 * limit)}>Show more</button>}
      </div>
      <DownloadableTable
        label="Ranking"
        columns={columns}
        rows={matches.slice(0, limit)}
        keyOf={({ population }) => population.id}
        csv={csv}
      />
    </>
  );
}
