export type Format = (value: number) => string;

export interface Axis {
  label: string;
  /** Written under an x axis, where the label says too little. */
  title?: string;
  /** The heading in a CSV file, where `format` changes the unit. */
  column?: string;
  /** The cells of a CSV file, where a place on an x axis stands for more than a number. */
  cellsAt?(x: number): Record<string, number | null>;
  /** For tooltips and tables. */
  format: Format;
  /** Follows a value that stands alone. */
  unit?: string;
  tick?: Format;
  log?: boolean;
}

function formatWith(options: Intl.NumberFormatOptions): Format {
  const { format } = new Intl.NumberFormat('en', { signDisplay: 'negative', ...options });
  return (value) => format(value).replace('-', '−');
}

export const fixed = (digits: number): Format =>
  formatWith({ minimumFractionDigits: digits, maximumFractionDigits: digits });
export const percent = (digits?: number): Format =>
  formatWith({ style: 'percent', minimumFractionDigits: digits ?? 0, maximumFractionDigits: digits ?? 2 });
export const significant = formatWith({ maximumSignificantDigits: 3 });
export const precise = formatWith({ maximumSignificantDigits: 6 });
export const compact = formatWith({ notation: 'compact', maximumSignificantDigits: 3 });
export const whole = fixed(0);

export const signed =
  (format: Format): Format =>
  (value) =>
    (value > 0 ? '+' : '') + format(value);

export const orDash = (format: Format, value: number | null | undefined): string =>
  value == null ? '–' : format(value);

export const intervalOf = (
  format: Format,
  { lower, upper }: { lower?: number | null; upper?: number | null },
): string => (lower == null || upper == null ? '–' : `${format(lower)} – ${format(upper)}`);

/** The heading of an axis's values in a CSV file, which holds the values themselves and not their logs. */
export const columnOf = ({ label, column }: Axis): string => column ?? label.replace(' (log scale)', '');

export const YEAR: Axis = { label: 'Year', format: String, tick: String };
export const RATE: Axis = { label: 'Deaths per person-year (log scale)', format: significant, log: true };
export const AGE: Axis = { label: 'Age', format: String, tick: String };
