// What opens under a figure.
import { type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { ENDPOINT } from '../api/client.js';
import { tokens } from '../api/tokens.js';
import type { Answer } from '../api/use-query.js';
import { darkMode } from '../charts/colors.js';
import { Notices } from '../parts/notices.js';
import { toPng } from './picture.js';
import { save, slugOf } from './save.js';

/** Pictures are for reports, so they are drawn on white. The page changes back before it is next painted. */
function inLightScheme(draw: () => string): string {
  if (!darkMode.get()) return draw();
  flushSync(() => darkMode.set(false));
  try {
    return draw();
  } finally {
    flushSync(() => darkMode.set(true));
  }
}

export function DownloadPanel({
  title,
  isReady,
  csv,
  svg,
}: {
  title: string;
  isReady: boolean;
  csv(): string;
  svg?: () => string;
}): ReactNode {
  const [error, setError] = useState<Error>();
  const formats: Record<string, () => Promise<Blob>> = {
    // Without the byte order mark, Excel misreads accents.
    CSV: async () => new Blob(['\ufeff', csv()], { type: 'text/csv' }),
    ...(svg && {
      SVG: async () => new Blob([inLightScheme(svg)], { type: 'image/svg+xml' }),
      PNG: async () => toPng(inLightScheme(svg)),
    }),
  };
  function download(format: string) {
    setError(undefined);
    formats[format]().then((blob) => save(`${slugOf(title)}.${format.toLowerCase()}`, blob), setError);
  }
  return (
    <div className="panel">
      <div className="tools">
        {Object.keys(formats).map((format) => (
          <button key={format} disabled={!isReady} onClick={() => download(format)}>
            {format}
          </button>
        ))}
        <span className="hint">
          {isReady
            ? svg && 'Pictures carry the title, the credit and any warning.'
            : 'Ready once the figure is complete.'}
        </span>
      </div>
      <Notices errors={error && [{ message: `The file could not be made: ${error.message}` }]} />
    </div>
  );
}

function TextToCopy({ label, text, hint }: { label: string; text: string; hint: string }) {
  const area = useRef<HTMLTextAreaElement>(null);
  const [copied, setCopied] = useState<{ text: string; status: string }>();
  async function copy() {
    area.current!.select();
    // There is no clipboard API on plain HTTP, nor in most frames.
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    setCopied({ text, status: isCopied ? 'Copied.' : 'Selected. Copy it with your keyboard or menu.' });
  }
  return (
    <div className="panel">
      <textarea ref={area} aria-label={label} readOnly rows={4} value={text} />
      <div className="tools">
        <button onClick={() => void copy()}>Copy</button>
        <span className="hint" role="status">
          {copied?.text === text ? copied.status : hint}
        </span>
      </div>
    </div>
  );
}

const linkHint = (revision?: number) =>
  revision === undefined
    ? 'This link is not permanent. It can name only one revision and these populations are at several, so a later import changes its figures. Download them to keep them.'
    : `The link keeps to revision ${revision} of the data, whatever is imported later.`;

export function CitePanel({ citation, revision }: { citation: string; revision?: number }): ReactNode {
  return <TextToCopy label="Citation" text={citation} hint={linkHint(revision)} />;
}

const escapeHtml = (text: string) =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll('&#38;', '&amp;');

export function EmbedPanel({
  title,
  url,
  height,
  revision,
}: {
  title: string;
  url: string;
  height: number;
  revision?: number;
}): ReactNode {
  if (tokens.get('read')) {
    return (
      <p className="panel">
        An embedded chart holds no token, so charts from this server cannot be embedded. Download a picture
        instead.
      </p>
    );
  }
  const snippet = `<iframe src="${escapeHtml(url)}" title="${escapeHtml(title)}" width="100%" height="${height}" loading="lazy" style="border: 0"></iframe>`;
  return <TextToCopy label="HTML to embed" text={snippet} hint={linkHint(revision)} />;
}

export function QueryPanel(asked: NonNullable<Answer['asked']>): ReactNode {
  const query = asked.query.trim().replace(/^ +(?=fragment)/gm, '\n');
  const variables = JSON.stringify(asked.variables, null, 2);
  return (
    <div className="panel">
      {/* With an opener, the new tab inherits the read token. */}
      <a href={`${ENDPOINT}#${new URLSearchParams({ query, variables })}`} target="_blank" rel="opener">
        Open in GraphiQL
      </a>
      <pre tabIndex={0}>{`${query}\n\n${variables}`}</pre>
    </div>
  );
}
