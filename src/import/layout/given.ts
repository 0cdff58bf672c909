// The parts of a layout that the user gives.
import { z } from 'zod';
import { SEXES } from '../../mortality/population.js';
import { refusal } from '../refusal.js';
import { COLUMN_ROLES, type GivenLayout, QUANTITIES } from '../types.js';
import { FIRST_YEAR, LAST_YEAR } from '../vocabulary/years.js';

const MAX_ITEMS = 5000;
const text = z.string().max(1000);

const column = z
  .strictObject({
    name: text,
    role: z.enum(COLUMN_ROLES),
    quantity: z.enum(QUANTITIES).optional(),
    sex: z.enum(SEXES).optional(),
  })
  .refine(({ role, quantity, sex }) => role === 'VALUE' || !(quantity ?? sex), {
    error: 'only a VALUE column takes a quantity or a sex',
  });

const layout = z
  .strictObject({
    sheet: text,
    headerRow: z.int().min(1),
    columns: z.array(column).max(MAX_ITEMS),
    where: z.array(z.strictObject({ column: text, equals: text })).max(MAX_ITEMS),
    synonyms: z.array(z.strictObject({ word: text.min(1), means: text.min(1) })).max(MAX_ITEMS),
    year: z.int().min(FIRST_YEAR).max(LAST_YEAR),
    sex: z.enum(SEXES),
    scale: z.number().positive(),
    decimalMark: z.enum(['.', ',']),
  })
  .partial();

/** GraphQL and JSON files give null for a part that is left out. */
const withoutNulls = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value), (_, each: unknown) => each ?? undefined);

export function checkedLayout(file: string, given: unknown): GivenLayout {
  const { data, error } = layout.safeParse(withoutNulls(given));
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw refusal(
    file,
    undefined,
    `its ${['layout', ...path].join('.')} is not valid (${message}). Correct it.`,
  );
}
