// The credit under a figure, and the buttons that download, cite and embed it.
import { type ReactNode, useState } from 'react';
import type { CreditFragment } from '../api/generated.js';
import type { Answer } from '../api/use-query.js';
import { Link } from '../parts/layout.js';
import { SEVERITY_LABELS, useInPlainWords, type Warning, withSeverity } from '../parts/notices.js';
import { type Changes, dashboardUrl, embedUrl } from '../state/address.js';
import { type MethodInfo, useCatalog } from '../state/catalog.js';
import { IS_EMBED } from '../state/page.js';
import { describeSettings, pinnedDefaults, useSelection } from '../state/selection.js';
import type { Content } from './content.js';
import { citationOf, commonNumber, revisionsOf, sentence, shortCredit, sourcesOf } from './credit.js';
import { CitePanel, DownloadPanel, EmbedPanel, QueryPanel } from './panels.js';
import { type Caption, composeSvg } from './picture.js';

export interface Provenance {
  /** Unique within its view. Embeds on other sites name it, so it must not change. */
  name: string;
  subtitle?: string;
  /** The requests behind it, for their errors and their text. */
  answers: Answer[];
  populations: CreditFragment[];
  methods?: MethodInfo[];
  /** What its permanent link must spell out, because the defaults depend on the server's data. */
  pinned?: Changes;
  poolYears?: number;
}

type Panel = 'download' | 'cite' | 'embed' | 'query';

const MOST_WARNINGS_IN_A_PICTURE = 4;
/** Room for the further lines of text in a frame as narrow as a phone. */
const SPARE_FRAME_HEIGHT = 140;
/** A warning takes up to three times as many lines there. */
const SPARE_FOR_NOTICES = 2;

function embedHeight(figure: HTMLElement): number {
  const own =
    figure.querySelector('footer')!.getBoundingClientRect().bottom - figure.getBoundingClientRect().top;
  const notices = [...figure.querySelectorAll('.notice > p')].reduce(
    (sum, each) => sum + each.clientHeight,
    0,
  );
  return Math.round(own + SPARE_FRAME_HEIGHT + SPARE_FOR_NOTICES * notices);
}

interface FooterProps {
  figure: Provenance;
  title: string;
  warnings: Warning[];
  kind?: 'chart' | 'table';
  isReady: boolean;
  frame(): HTMLElement;
  content(): Content;
}

export function Footer({ figure, title, warnings, kind, isReady, frame, content }: FooterProps): ReactNode {
  const { name, subtitle, answers, populations, methods = [] } = figure;
  const selection = useSelection();
  const { dataVersion } = useCatalog();
  const inPlainWords = useInPlainWords();
  const [panel, setPanel] = useState<Panel>();
  const [height, setHeight] = useState(0);
  const revisions = revisionsOf(populations, selection.range.revision);
  const sources = sourcesOf(revisions);
  const revision = commonNumber(revisions);
  const link = { ...(figure.pinned ?? pinnedDefaults(selection)), revision: revision?.toString() };
  const settings = describeSettings(selection, methods, figure.poolYears);
  // A comparison repeats one query with different variables; the first stands for all.
  const queries = answers
    .flatMap(({ asked }) => asked ?? [])
    .filter((asked, i, all) => all.findIndex(({ query }) => query === asked.query) === i);

  function messagesOf(severity: keyof typeof SEVERITY_LABELS): string[] {
    const messages = [
      ...new Set(withSeverity(warnings, severity).map(({ message }) => inPlainWords(message))),
    ];
    const more = messages.splice(MOST_WARNINGS_IN_A_PICTURE).length;
    const shown = messages.map((message) => `${SEVERITY_LABELS[severity]}. ${message}`);
    return more > 0 ? [...shown, `And ${more} more.`] : shown;
  }
  const caption = (): Caption => ({
    title,
    subtitle,
    severe: messagesOf('SEVERE'),
    cautions: messagesOf('CAUTION'),
    credit: [
      shortCredit(sources),
      settings,
      methods.length > 0 && `Method: ${methods.map((each) => each.name).join(', ')}`,
      'Computed with Graunt',
    ]
      .flatMap((part) => (part ? sentence(part) : []))
      .join(' '),
  });

  function toggle(next: Panel) {
    setHeight(embedHeight(frame()));
    setPanel(next === panel ? undefined : next);
  }
  const button = (opens: Panel, label: string) => (
    <button className="quiet" aria-expanded={panel === opens} onClick={() => toggle(opens)}>
      {label}
    </button>
  );
  return (
    <>
      <footer>
        <Credit sources={sources} settings={IS_EMBED ? settings : ''} />
        <div className="actions">
          {kind && button('download', 'Download')}
          {kind && button('cite', 'Cite')}
          {kind && !IS_EMBED && button('embed', 'Embed')}
          {IS_EMBED ? (
            <Link to={{}}>Open in Graunt</Link>
          ) : (
            queries.length > 0 && button('query', panel === 'query' ? 'Hide query' : 'Show query')
          )}
        </div>
      </footer>
      {kind && panel === 'download' && (
        <DownloadPanel
          title={title}
          isReady={isReady}
          csv={() => content().csv()}
          svg={kind === 'chart' ? () => composeSvg(frame(), content().draw!, caption()) : undefined}
        />
      )}
      {kind && panel === 'cite' && (
        <CitePanel
          citation={citationOf(title, methods, revisions, dashboardUrl(link), dataVersion)}
          revision={revision}
        />
      )}
      {kind && panel === 'embed' && (
        <EmbedPanel
          title={title}
          url={embedUrl({ ...link, theme: 'light' }, name)}
          height={height}
          revision={revision}
        />
      )}
      {panel === 'query' && queries.map((asked) => <QueryPanel key={asked.query} {...asked} />)}
    </>
  );
}

function Credit({ sources, settings }: { sources: string[]; settings: string }) {
  if (sources.length === 0) return null;
  const line = [shortCredit(sources), settings].filter(Boolean).join('. ');
  if (sources.every((source) => line.includes(source))) return <p>{line}</p>;
  return (
    <details>
      <summary>{line}</summary>
      {sources.slice(1).join('; ')}
    </details>
  );
}
