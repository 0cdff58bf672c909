import { type FormEvent, type ReactNode, useState } from 'react';
import { type ApiError, refreshViews, request } from '../api/client.js';
import {
  type FileInput,
  type ImportChange,
  ImportDataDocument,
  type ImportDataMutation,
  type ImportInput,
  type Quantity,
  type Sex,
} from '../api/generated.js';
import { tokens } from '../api/tokens.js';
import { whole } from '../charts/format.js';
import { DropZone, readFile } from '../controls/drop-zone.js';
import { Checkbox, choicesOf, Field, Select } from '../controls/fields.js';
import { Notices } from '../parts/notices.js';
import { type Column, Table } from '../parts/table.js';
import { SEXES, useCatalog } from '../state/catalog.js';
import { LayoutField, QUANTITIES, Readings } from './import-readings.js';
import { forecastLink, StoredPopulations, yearsOf } from './stored-populations.js';

type Report = ImportDataMutation['importData'];

const WRONG_TOKEN = 'The admin token is wrong. Check it, and try again.';
const FROM_THE_FILE = { '': 'As the file says' };
const TEXT_FIELDS = {
  country: 'Country code',
  name: 'Country name',
  stratum: 'Subgroup',
  source: 'Whom to credit',
};
const CHANGES: Record<ImportChange, [before: string, after: string]> = {
  CREATED: ['Would be added', 'Added'],
  UPDATED: ['Would be updated', 'Updated'],
  UNCHANGED: ['No change', 'No change'],
};

const reportColumns = (stored: boolean): Column<Report['populations'][number]>[] => [
  { heading: 'Population', text: true, cell: ({ populationId: id }) => (stored ? forecastLink(id, id) : id) },
  { heading: 'Change', text: true, cell: ({ change }) => CHANGES[change][Number(stored)] },
  { heading: 'Years', cell: yearsOf },
  { heading: 'Missing cells', cell: ({ missingCells }) => whole(missingCells) },
  {
    heading: 'Life expectancy',
    text: true,
    cell: ({ lifeExpectancies }) =>
      lifeExpectancies
        .map(({ year, age, value }) => `${value.toFixed(1)}${age > 0 ? ` at ${age}` : ''} in ${year}`)
        .join(', '),
  },
];

export function ImportView(): ReactNode {
  const isEmpty = !useCatalog().defaultPopulation;
  const [input, setInput] = useState<ImportInput>({ files: [] });
  const [token, setToken] = useState(tokens.get('admin'));
  const [busy, setBusy] = useState(false);
  const [result, setResult] = useState<{
    of: ImportInput;
    stored?: boolean;
    report?: Report;
    error?: Error;
  }>();
  // These outlast a correction and a refusal, so that the user can go on correcting.
  const [readings, setReadings] = useState<Report['readings']>([]);
  // A preview holds only for the very input that it was made from.
  const { report, error, stored = false } = result?.of === input ? result : {};
  const change = (changes: Partial<ImportInput>) => setInput((old) => ({ ...old, ...changes }));
  const changeFile = (file: FileInput, changes: Partial<FileInput>) =>
    change({ files: input.files.map((each) => (each === file ? { ...file, ...changes } : each)) });

  async function add(chosen: File[]) {
    try {
      const added = await Promise.all(chosen.map(readFile));
      setReadings([]);
      const isKept = (file: FileInput) => !added.some(({ name }) => name === file.name);
      setInput((old) => ({ ...old, files: [...old.files.filter(isKept), ...added] }));
    } catch (cause) {
      setResult({ of: input, error: cause as Error });
    }
  }

  async function send(dryRun: boolean) {
    setBusy(true);
    try {
      const { importData } = await request(
        ImportDataDocument,
        { input: { ...input, dryRun } },
        { token: token.trim() },
      );
      tokens.set('admin', token);
      setReadings(importData.readings);
      const next = dryRun ? input : { files: [] };
      setResult({ of: next, report: importData, stored: !dryRun });
      if (!dryRun) {
        setInput(next);
        refreshViews();
      }
    } catch (cause) {
      const error = cause as ApiError;
      setResult({ of: input, error: error.code === 'UNAUTHENTICATED' ? new Error(WRONG_TOKEN) : error });
    }
    setBusy(false);
  }
  function preview(event: FormEvent) {
    event.preventDefault();
    void send(true);
  }

  return (
    <div className="single" id="figures" tabIndex={-1}>
      <form className="card import" aria-busy={busy} onSubmit={preview}>
        <h2>Import data</h2>
        {isEmpty && <p>This server holds no data yet.</p>}
        <DropZone onFiles={add} />
        {input.files.map((file) => (
          <div className="file" key={file.name}>
            <Select
              label={file.name}
              value={file.quantity ?? ''}
              choices={choicesOf({ ...FROM_THE_FILE, ...QUANTITIES })}
              onChange={(quantity) => changeFile(file, { quantity: (quantity as Quantity) || undefined })}
            />
            <button
              type="button"
              className="quiet"
              aria-label={`Remove ${file.name}`}
              onClick={() => change({ files: input.files.filter((each) => each !== file) })}
            >
              Remove
            </button>
          </div>
        ))}
        <div className="fields">
          {(Object.keys(TEXT_FIELDS) as (keyof typeof TEXT_FIELDS)[]).map((name) => (
            <Field key={name} label={TEXT_FIELDS[name]}>
              {(id) => (
                <input
                  id={id}
                  placeholder={FROM_THE_FILE['']}
                  value={input[name] ?? ''}
                  onChange={({ target }) => change({ [name]: target.value || undefined })}
                />
              )}
            </Field>
          ))}
          <Select
            label="Sex"
            value={input.sex ?? ''}
            choices={choicesOf({ ...FROM_THE_FILE, ...SEXES })}
            onChange={(sex) => change({ sex: (sex as Sex) || undefined })}
          />
          <Field label="Admin token">
            {(id) => (
              <input
                id={id}
                type="password"
                required
                autoComplete="off"
                value={token}
                onChange={({ target }) => setToken(target.value)}
              />
            )}
          </Field>
        </div>
        <p className="hint">
          The token is the server’s GRAUNT_ADMIN_TOKEN, or else the one in its data folder. It stays in this
          tab.
        </p>
        <Checkbox
          label="Keep the years that these files do not cover"
          checked={input.merge ?? false}
          onChange={(merge) => change({ merge })}
        />
        <div className="tools">
          <button
            className={report && !stored ? undefined : 'primary'}
            disabled={busy || input.files.length === 0}
          >
            Preview
          </button>
          <button
            type="button"
            className="primary"
            disabled={busy || !report || stored}
            onClick={() => send(false)}
          >
            Import
          </button>
          <span role="status">
            {busy
              ? 'Reading the files…'
              : report && (stored ? 'Imported.' : 'This is a preview. Nothing is stored yet.')}
          </span>
        </div>
        <Notices errors={error && [error]} warnings={report?.warnings} />
        {report && <Table label="Changes" columns={reportColumns(stored)} rows={report.populations} />}
        {input.files.map((file) => (
          <div key={file.name}>
            <Readings
              readings={readings.filter((each) => `${each.file}/`.startsWith(`${file.name}/`))}
              layout={file.layout}
              onChange={(layout) => changeFile(file, { layout })}
            />
            <LayoutField
              name={file.name}
              layout={file.layout}
              onChange={(layout) => changeFile(file, { layout })}
            />
          </div>
        ))}
      </form>
      {!isEmpty && <StoredPopulations />}
    </div>
  );
}
