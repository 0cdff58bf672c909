// A comparison as text for a terminal.
import type { Severity } from '../../src/common/warning-codes.js';
import { tableText } from './terminal.js';

interface ComparedPoint {
  year: number;
  value: number | null;
  lower: number | null;
  upper: number | null;
  isForecast: boolean;
  rank: number | null;
}

export interface ComparedRow {
  population: { id: string; country: { name: string } };
  failure: string | null;
  warnings: { code: string; severity: Severity; message: string }[];
  points: ComparedPoint[];
}

const figure = (value: number): string => (Math.abs(value) >= 1 ? value.toFixed(2) : value.toPrecision(3));

function cellOf(point: ComparedPoint | undefined): string {
  if (!point || point.value === null) return '-';
  const { value, lower, upper, isForecast } = point;
  const interval = lower === null || upper === null ? '' : ` (${figure(lower)}-${figure(upper)})`;
  return `${figure(value)}${isForecast ? '*' : ''}${interval}`;
}

/** A name may hold anything, and a terminal would obey its control characters. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function reasonsOf({ failure, points, warnings }: ComparedRow): string[] {
  if (failure !== null) return [failure];
  if (points.every(({ value }) => value !== null)) return [];
  return warnings.filter(({ code }) => code === 'YEARS_MISSING').map(({ message }) => message);
}

/** Ranked by the last of the years. The reasons for failures and for empty cells stand below it. */
export function leagueTable(rows: ComparedRow[]): string {
  if (rows.length === 0) return 'No population matches.';
  const rankOf = ({ points }: ComparedRow): number | null => points.at(-1)?.rank ?? null;
  const years = rows.find(({ failure }) => failure === null)?.points.map(({ year }) => year) ?? [];
  const doubtsOf = ({ warnings }: ComparedRow): ComparedRow['warnings'] =>
    warnings.filter(({ severity }) => severity !== 'NOTE');
  const lines = rows
    .toSorted((a, b) => (rankOf(a) ?? rows.length + 1) - (rankOf(b) ?? rows.length + 1))
    .map((row) => [
      String(rankOf(row) ?? '-'),
      printable(row.population.id),
      printable(row.population.country.name),
      ...years.map((_, i) => cellOf(row.points[i])),
      row.failure === null
        ? [...new Set(doubtsOf(row).map(({ severity, code }) => `${severity}:${code}`))].join(' ')
        : 'failed',
    ]);
  const hasForecasts = rows.some(({ points }) => points.some(({ isForecast }) => isForecast));
  return [
    tableText(['rank', 'population', 'name', ...years.map(String), 'warnings'], lines),
    '',
    `Brackets hold 80% intervals.${hasForecasts ? ' * marks a forecast.' : ''} --format json gives each warning in full.`,
    ...rows.flatMap((row) => reasonsOf(row).map((reason) => printable(`${row.population.id}: ${reason}`))),
  ].join('\n');
}
