import type { CreditFragment } from '../api/generated.js';
import type { MethodInfo } from '../state/catalog.js';

type Revision = CreditFragment['revisions'][number];

const NAMED_SOURCES = 2;

/** The revision in use of each population: the one with the given number, or else the newest. */
export const revisionsOf = (populations: CreditFragment[], number?: number | null): Revision[] =>
  populations.map(
    ({ revisions }) =>
      revisions.find((each) => each.number === number) ??
      revisions.reduce((a, b) => (b.number > a.number ? b : a)),
  );

/** The API takes one number for all populations, so a link can keep to their revisions only if they agree. */
export const commonNumber = ([first, ...others]: Revision[]): number | undefined =>
  first && others.every(({ number }) => number === first.number) ? first.number : undefined;

/** The HMD's title lines name its protocol, but not the HMD. */
const creditOf = (source: string): string =>
  /Methods Protocol/.test(source) ? `Human Mortality Database or a sister database: ${source}` : source;

export const sourcesOf = (revisions: Revision[]): string[] => [
  ...new Set(revisions.map(({ source }) => creditOf(source))),
];

export const shortCredit = (sources: string[]): string =>
  sources.length <= NAMED_SOURCES
    ? `Data: ${sources.join('; ')}`
    : `Data: ${sources[0]}, and ${sources.length - 1} more`;

export const sentence = (text: string): string => text.replace(/\.?$/, '.');

function describeRevisions(revisions: Revision[]): string {
  const numbers = [...new Set(revisions.map(({ number }) => number))].sort((a, b) => a - b);
  const date = revisions
    .map(({ importedAt }) => importedAt.slice(0, 10))
    .sort()
    .at(-1);
  return `${numbers.length > 1 ? 'revisions' : 'revision'} ${numbers.join(', ')}, imported ${date}`;
}

const unpinnedNote = (dataVersion: number, date: string) =>
  `The figures are from the server’s data as they stood on ${date} (dataVersion ${dataVersion}). The link cannot keep to these data: it shows the newest, so its figures may differ.`;

export function citationOf(
  title: string,
  methods: MethodInfo[],
  revisions: Revision[],
  link: string,
  dataVersion: number,
): string {
  const today = new Date().toISOString().slice(0, 10);
  const data = sourcesOf(revisions).map(
    (source) =>
      `${source} (${describeRevisions(revisions.filter((each) => creditOf(each.source) === source))})`,
  );
  return [
    `“${title}”. Computed with Graunt.`,
    ...methods.map(({ name, citation }) => sentence(`Method: ${name}. ${citation}`)),
    `Data: ${data.join('; ')}.`,
    ...(commonNumber(revisions) === undefined ? [unpinnedNote(dataVersion, today)] : []),
    `Retrieved ${today} from ${link}`,
  ].join(' ');
}
