// JSON-stat (json-stat.org), versions 1 and 2, as Eurostat and the offices that use PxWeb serve it.
import { z } from 'zod';
import { NotATable, refusal } from '../refusal.js';
import type { Cube } from './cube.js';
import type { Unpacker } from './gzip.js';

const BYTES_PER_VALUE = 8;
const size = z.array(z.int().positive());
const value = z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())]);
const dataset = z.object({ value, size: size.optional(), dimension: z.object({ size: size.optional() }) });

export const isJson = (text: string): boolean =>
  /^\s*(\{\s*"[^"]*"\s*:|\[\s*(\{\s*"|\[\s*["\d]))/.test(text.slice(0, 200));

function parsed(file: string, text: string): object {
  try {
    return JSON.parse(text) as object;
  } catch {
    throw refusal(file, undefined, 'this JSON is cut off or damaged. Download it again.');
  }
}

export async function readJsonStat(file: string, text: string, unpacker: Unpacker): Promise<Cube> {
  const json = parsed(file, text);
  // Version 1 wraps its datasets in an object.
  const found = ('value' in json ? [json] : Object.values(json)).map((each) => dataset.safeParse(each).data);
  const sizes = found[0]?.size ?? found[0]?.dimension.size;
  if (!sizes || found.length !== 1) {
    throw new NotATable(
      file,
      'this is JSON, but not one JSON-stat dataset. Download the table as JSON-stat or CSV.',
    );
  }
  const count = sizes.reduce((product, each) => product * each, 1);
  // The library fills in the values that a sparse file leaves out.
  unpacker.spend(file, BYTES_PER_VALUE * count);
  const { default: JSONstat } = await import('jsonstat-toolkit');
  try {
    // Given a string in place of an object, the library would fetch it.
    const data = JSONstat(json).Dataset(0);
    const dimensions = data.id.map((id) => {
      const dimension = data.Dimension(id);
      // Eurostat's codes are those of its other formats.
      if (id === 'geo') return { name: id, labels: dimension.id };
      const labels = dimension.id.map((code) => {
        const { label, unit } = dimension.Category(code);
        return [label ?? code, unit?.label ?? unit?.base].filter(Boolean).join(', ');
      });
      const byRole =
        dimension.role === 'time' ? 'year' : dimension.role === 'metric' ? 'indicator' : undefined;
      return { name: byRole ?? String(dimension.label ?? id), labels };
    });
    const isWhole =
      data.value.length === count && dimensions.every(({ labels }, at) => labels.length === sizes[at]);
    if (!isWhole) throw new RangeError('The sizes differ');
    return {
      titles: [String(data.label ?? '')],
      dimensions,
      values: data.value,
      notes: [data.note ?? []].flat().map(String),
    };
  } catch {
    throw refusal(
      file,
      undefined,
      'the dimensions of this JSON-stat dataset do not match its values. Download it again.',
    );
  }
}
