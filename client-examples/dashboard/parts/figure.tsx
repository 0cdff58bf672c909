import { type ReactNode, useId, useState } from 'react';
import { ENDPOINT } from '../api/client.js';
import type { Answer } from '../api/use-query.js';
import type { Population } from '../state/catalog.js';
import { Notices, type Warning, withSeverity } from './notices.js';

interface Props {
  title: string;
  subtitle?: ReactNode;
  /** The requests behind it, for their errors and their text. */
  answers: Answer[];
  populations: Population[];
  warnings?: (Warning[] | undefined)[];
  /** Controls that concern this figure alone. */
  tools?: ReactNode;
  footnote?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

/** The frame of every chart and table: its title, what went wrong, whom to credit, and the query behind it. */
export function Figure({
  title,
  subtitle,
  answers,
  populations,
  warnings = [],
  tools,
  footnote,
  wide,
  children,
}: Props): ReactNode {
  const id = useId();
  const [showsQuery, setShowsQuery] = useState(false);
  const loading = answers.some((answer) => answer.loading);
  const all = warnings.flatMap((each) => each ?? []);
  const severe = withSeverity(all, 'SEVERE');
  // A comparison repeats one query with different variables; the first stands for all.
  const queries = answers
    .flatMap(({ asked }) => asked ?? [])
    .filter((asked, i, all) => all.findIndex(({ query }) => query === asked.query) === i);
  return (
    <figure className={wide ? 'card wide' : 'card'} aria-labelledby={id} aria-busy={loading}>
      <figcaption>
        <h2 id={id}>{title}</h2>
        {subtitle && <p>{subtitle}</p>}
      </figcaption>
      {tools && <div className="tools">{tools}</div>}
      <Notices errors={answers.flatMap(({ error }) => error ?? [])} warnings={severe} />
      {children || (loading && <p className="empty loading">Computing…</p>)}
      <Notices warnings={all.filter((each) => !severe.includes(each))} />
      {footnote}
      <footer>
        <Credit populations={populations} />
        {queries.length > 0 && (
          <button className="quiet" aria-expanded={showsQuery} onClick={() => setShowsQuery(!showsQuery)}>
            {showsQuery ? 'Hide query' : 'Show query'}
          </button>
        )}
      </footer>
      {showsQuery && queries.map((asked) => <Query key={asked.query} {...asked} />)}
    </figure>
  );
}

/** The HMD's title lines name its protocol, but not the HMD. */
const creditOf = (source: string): string =>
  /Methods Protocol/.test(source) ? `Human Mortality Database or a sister database: ${source}` : source;

function Credit({ populations }: { populations: Population[] }) {
  const sources = [...new Set(populations.map(({ revision }) => creditOf(revision.source)))];
  if (sources.length <= 2) return <p>Data: {sources.join('; ')}</p>;
  return (
    <details>
      <summary>
        Data: {sources[0]}, and {sources.length - 1} more
      </summary>
      {sources.slice(1).join('; ')}
    </details>
  );
}

function Query(asked: NonNullable<Answer['asked']>) {
  const query = asked.query.trim().replace(/^ +(?=fragment)/gm, '\n');
  const variables = JSON.stringify(asked.variables, null, 2);
  return (
    <div className="query">
      {/* With an opener, the new tab inherits the read token. */}
      <a href={`${ENDPOINT}#${new URLSearchParams({ query, variables })}`} target="_blank" rel="opener">
        Open in GraphiQL
      </a>
      <pre tabIndex={0}>{`${query}\n\n${variables}`}</pre>
    </div>
  );
}
