import { type ReactNode, useState } from 'react';
import { type PopulationSummaryFragment, StoredPopulationsDocument } from '../api/generated.js';
import { useLastDefined, useQuery } from '../api/use-query.js';
import { whole } from '../charts/format.js';
import { Field } from '../controls/fields.js';
import { Link } from '../parts/layout.js';
import { Notices } from '../parts/notices.js';
import { type Column, Table } from '../parts/table.js';
import { nameOf } from '../state/catalog.js';

export const forecastLink = (id: string, text: string): ReactNode => (
  <Link to={{ view: 'forecast', population: id }}>{text}</Link>
);
export const yearsOf = ({ firstYear, lastYear }: { firstYear: number; lastYear: number }): string =>
  `${firstYear}–${lastYear}`;

const COLUMNS: Column<PopulationSummaryFragment>[] = [
  { heading: 'Population', text: true, cell: (each) => forecastLink(each.id, nameOf(each)) },
  { heading: 'Years', cell: yearsOf },
  { heading: 'Holds', cell: ({ hasExposures }) => (hasExposures ? 'Counts' : 'Rates only') },
  { heading: 'Source', text: true, cell: ({ revision }) => <p className="prose">{revision.source}</p> },
];

/** What the server holds, a page at a time. */
export function StoredPopulations(): ReactNode {
  // `cursors` has one for each page before this one.
  const [{ search, cursors }, setPlace] = useState({ search: '', cursors: [] as string[] });
  const { data, error, loading } = useQuery(StoredPopulationsDocument, { search, after: cursors.at(-1) });
  const page = useLastDefined(data?.findPopulations);
  const next = page?.pageInfo.hasNextPage ? page.pageInfo.endCursor : undefined;
  const turnTo = (others: string[]) => data && setPlace({ search, cursors: others });
  return (
    <section className="card" aria-busy={loading}>
      <h2>On this server</h2>
      <Field label="Search by name or code">
        {(id) => (
          <input
            id={id}
            type="search"
            value={search}
            onChange={({ target }) => setPlace({ search: target.value, cursors: [] })}
          />
        )}
      </Field>
      <Notices errors={error && [error]} />
      {page && page.nodes.length > 0 && <Table label="Populations" columns={COLUMNS} rows={page.nodes} />}
      <div className="tools">
        {(next || cursors.length > 0) && (
          <>
            <button disabled={cursors.length === 0} onClick={() => turnTo(cursors.slice(0, -1))}>
              Previous
            </button>
            <button disabled={!next} onClick={() => turnTo([...cursors, next!])}>
              Next
            </button>
          </>
        )}
        {page && (
          <span aria-live="polite">
            {page.totalCount === 1 ? '1 population' : `${whole(page.totalCount)} populations`}
          </span>
        )}
      </div>
    </section>
  );
}
