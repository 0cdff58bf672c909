// How the files of a preview were understood, with a way to correct each column.
import { type ReactNode, useState } from 'react';
import type {
  ColumnInput,
  ColumnRole,
  ImportDataMutation,
  LayoutInput,
  Quantity,
  Sex,
} from '../api/generated.js';
import { whole } from '../charts/format.js';
import { Field } from '../controls/fields.js';
import { type Column, Table } from '../parts/table.js';
import { SEXES } from '../state/catalog.js';

export type Reading = ImportDataMutation['importData']['readings'][number];
type ColumnReading = Reading['columns'][number];

export const QUANTITIES: Record<Quantity, string> = {
  DEATHS: 'Deaths',
  EXPOSURES: 'Exposures',
  POPULATION: 'Population on 1 January',
  POPULATION_AT_YEAR_END: 'Population on 31 December',
  RATES: 'Death rates',
  DEATH_PROBABILITIES: 'Probabilities of dying',
  SURVIVORS: 'Survivors of a life table',
};
const ROLES: Record<ColumnRole, string> = {
  YEAR: 'Year',
  AGE: 'Age',
  SEX: 'Sex',
  COUNTRY: 'Country',
  STRATUM: 'Subgroup',
  QUANTITY: 'What each row counts',
  VALUE: 'Figures',
  IGNORED: 'Not used',
};
const BY_ROW = { '': 'As the rows say' };

const CELL_COLUMNS: Column<Reading['firstCells'][number]>[] = [
  { heading: 'Line', cell: ({ line }) => line },
  { heading: 'Column', text: true, cell: ({ column }) => column },
  { heading: 'Year', cell: ({ year }) => year },
  { heading: 'Age', cell: ({ age }) => age },
  { heading: 'Sex', text: true, cell: ({ sex }) => (sex ? SEXES[sex] : '') },
  { heading: 'Quantity', text: true, cell: ({ quantity }) => QUANTITIES[quantity] },
  {
    heading: 'Value',
    cell: ({ value }) => (typeof value === 'number' ? Number(value.toPrecision(9)) : 'missing'),
  },
];

const placeOf = ({ file, sheet }: Reading): string => (sheet ? `${file} [${sheet}]` : file);

/** `given` are the corrections so far. They show at once, before the next preview. */
function columnsOfTable(
  given: ColumnInput[],
  correct: (column: ColumnInput) => void,
): Column<ColumnReading>[] {
  const choice = (
    part: 'role' | 'quantity' | 'sex',
    heading: string,
    labels: Record<string, string>,
  ): Column<ColumnReading> => ({
    heading,
    text: true,
    cell(column) {
      const earlier = given.find(({ name }) => name === column.name);
      const shown = { ...column, ...earlier };
      const change = (value: string): ColumnInput =>
        part === 'role'
          ? { name: column.name, role: value as ColumnRole }
          : { ...earlier, name: column.name, role: 'VALUE', [part]: (value as Quantity | Sex) || undefined };
      return (
        (part === 'role' || shown.role === 'VALUE') && (
          <select
            aria-label={`${heading} of ${column.name}`}
            value={shown[part] ?? ''}
            onChange={({ target }) => correct(change(target.value))}
          >
            {Object.entries(labels).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        )
      );
    },
  });
  return [
    { heading: 'Column', text: true, cell: ({ name }) => name },
    choice('role', 'Role', ROLES),
    choice('quantity', 'Quantity', { ...BY_ROW, ...QUANTITIES }),
    choice('sex', 'Sex', { ...BY_ROW, ...SEXES }),
    { heading: 'Remark', text: true, cell: ({ skipped }) => skipped },
  ];
}

/** The readings of one file. Sheets with the same columns are shown once. */
export function Readings({
  readings,
  layout,
  onChange,
}: {
  readings: Reading[];
  layout?: LayoutInput | null;
  onChange(layout: LayoutInput): void;
}): ReactNode {
  const given = layout?.columns ?? [];
  const correct = (column: ColumnInput) =>
    onChange({ ...layout, columns: [...given.filter(({ name }) => name !== column.name), column] });
  const groups = new Map<string, Reading[]>();
  for (const reading of readings) {
    const key = JSON.stringify(reading.columns);
    groups.set(key, [...(groups.get(key) ?? []), reading]);
  }
  return [...groups.values()].map(([first, ...alike], position) => (
    <details className="reading" key={position} open={position === 0}>
      <summary>
        {placeOf(first)}: {whole(first.rowsUsed)} rows used, {whole(first.rowsSkipped)} skipped
        {first.headerRow && `, headings end on line ${first.headerRow}`}
        {alike.length > 0 && ` (and ${alike.length} more with the same columns)`}
      </summary>
      <Table
        label={`Columns of ${placeOf(first)}`}
        columns={columnsOfTable(given, correct)}
        rows={first.columns}
      />
      <Table label={`First figures of ${placeOf(first)}`} columns={CELL_COLUMNS} rows={first.firstCells} />
    </details>
  ));
}

/** A refused file has no reading to correct. Its message shows what to write here. */
export function LayoutField({
  name,
  layout,
  onChange,
}: {
  name: string;
  layout?: LayoutInput | null;
  onChange(layout?: LayoutInput): void;
}): ReactNode {
  const [draft, setDraft] = useState<{ text: string; of: typeof layout }>();
  const text = draft && draft.of === layout ? draft.text : layout ? JSON.stringify(layout) : '';
  function edit(field: HTMLTextAreaElement) {
    let next = layout ?? undefined;
    try {
      next = field.value.trim() ? (JSON.parse(field.value) as LayoutInput) : undefined;
      field.setCustomValidity('');
    } catch {
      field.setCustomValidity('This is not valid JSON.');
    }
    setDraft({ text: field.value, of: next });
    onChange(next);
  }
  return (
    <details className="reading">
      <summary>Layout of {name}</summary>
      <Field label="As JSON">
        {(id) => (
          <textarea
            id={id}
            rows={3}
            spellCheck={false}
            value={text}
            placeholder='{"synonyms": [{"word": "Naiset", "means": "female"}]}'
            onChange={({ target }) => edit(target)}
          />
        )}
      </Field>
    </details>
  );
}
