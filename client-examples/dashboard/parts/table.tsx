import type { ReactNode } from 'react';
import { useDownloadable } from '../share/content.js';

export interface Column<Row> {
  heading: ReactNode;
  hint?: string;
  cell(row: Row, position: number): ReactNode;
  /** Text is set left, and numbers right. */
  text?: boolean;
}

/** A table that its Figure offers as a download. */
export function DownloadableTable<Row>({
  csv,
  ...table
}: Parameters<typeof Table<Row>>[0] & { csv(): string }): ReactNode {
  useDownloadable({ csv });
  return <Table {...table} />;
}

export function Table<Row>({
  label,
  columns,
  rows,
  keyOf,
}: {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** For rows that change places, so that each keeps its focus and state. */
  keyOf?(row: Row): string;
}): ReactNode {
  return (
    <div className="table" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ heading, hint, text }, j) => (
              <th key={j} scope="col" className={text ? 'text' : undefined}>
                {heading}
                {hint && <small>{hint}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr key={keyOf?.(row) ?? i}>
              {columns.map(({ cell, text }, j) => (
                <td key={j} className={text ? 'text' : undefined}>
                  {cell(row, i)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
