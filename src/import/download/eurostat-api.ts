// Eurostat's SDMX 2.1 API. It answers a large request, or a busy client, with XML that names a queued job.
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { baseUrl, get, type OnProgress } from './http.js';
import type { DownloadOptions } from './types.js';

export type DataSet = 'demo_magec' | 'demo_pjan';

const USUAL_URL = 'https://ec.europa.eu/eurostat/api/dissemination/';
/** Eurostat updates its tables twice a day at most. */
const KEPT_MS = 12 * 3600_000;
const LONGEST_POLL_MS = 10_000;
const QUEUE_PATIENCE_MS = 30 * 60_000;
/** XML answers are a few hundred bytes. */
const MAX_XML_BYTES = 2 ** 16;

/** The body's text if it is XML, gzipped or not. */
function xmlIn(body: Buffer): string | undefined {
  if (body.length > MAX_XML_BYTES) return undefined;
  let text = body.toString();
  try {
    text = gunzipSync(body, { maxOutputLength: MAX_XML_BYTES }).toString();
  } catch {
    // Not gzip, or too large to be XML.
  }
  return /^\s*</.test(text) ? text : undefined;
}

/** The text of the first element of this name that holds no others, in any namespace. */
const elementText = (xml: string | undefined, name: string): string | undefined =>
  new RegExp(`<(?:\\w+:)?${name}(?:\\s[^<>]*)?>\\s*([^<>\\s][^<>]*)<`).exec(xml ?? '')?.[1].trim();

async function awaitJob(base: URL, id: string, options: DownloadOptions): Promise<void> {
  const deadline = Date.now() + QUEUE_PATIENCE_MS;
  options.stage?.("Waiting in Eurostat's queue")(0, 0);
  for (
    let waitMs = options.firstWaitMs ?? 500;
    Date.now() < deadline;
    waitMs = Math.min(2 * waitMs, LONGEST_POLL_MS)
  ) {
    await sleep(waitMs);
    const status = elementText(xmlIn(await get(new URL(`1.0/async/status/${id}`, base), options)), 'status');
    if (status === 'AVAILABLE') return;
    if (status === 'SUBMITTED' || status === 'PROCESSING') continue;
    const outcome = /^\w{1,30}$/.test(status ?? '')
      ? `ended as ${status}`
      : 'has no status that Graunt knows';
    throw new InputError(
      `Eurostat queued the request, and it ${outcome}. Nothing was stored. Try again, or name fewer countries.`,
    );
  }
  throw new InputError(
    'Eurostat has kept the request in its queue for half an hour. Try again later, or name fewer countries.',
  );
}

async function fetchTable(
  base: URL,
  url: URL,
  options: DownloadOptions,
  onProgress?: OnProgress,
): Promise<Buffer> {
  const body = await get(url, options, onProgress);
  const xml = xmlIn(body);
  const id = /queued/i.test(xml ?? '') ? elementText(xml, 'id') : undefined;
  if (id === undefined) return body;
  const key = encodeURIComponent(id);
  await awaitJob(base, key, options);
  return get(new URL(`1.0/async/data/${key}`, base), options, onProgress);
}

/** The path of a data set's TSV file, for one of Eurostat's `geo` codes or else for all. */
export function downloadTable(
  dataSet: DataSet,
  geo: string | undefined,
  options: DownloadOptions,
): Promise<string> {
  const base = baseUrl('EUROSTAT_URL', options.address, USUAL_URL);
  // The key is freq.unit.sex.age.geo, with sex and age in either order and left open.
  const key = geo === undefined ? '' : `/A.NR...${geo}`;
  const url = new URL(`sdmx/2.1/data/${dataSet}${key}?format=TSV&compressed=true`, base);
  const name = `${dataSet}${geo === undefined ? '' : `.${geo}`}.tsv.gz`;
  const onProgress = options.stage?.(`Downloading ${dataSet} ${geo ?? ''}`.trim());
  return options.cache.file({ url, name, maxAgeMs: KEPT_MS }, () =>
    fetchTable(base, url, options, onProgress),
  );
}
