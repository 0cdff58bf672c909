// JSON.stringify in time slices. In one call, an answer of 50 MB would hold the event loop for most of a second, and
// one above 512 MB would not fit in a string.
import type { TaskQueue } from './time-slices.js';

/** A piece holds about this many values, and takes a few milliseconds. */
const PIECE_SIZE = 10_000;
const CHARACTERS_PER_VALUE = 20;
const CHUNK_CHARACTERS = 64 * 1024;

/** The number of values in it, or some number above `most`: counting stops there. */
function sizeOf(value: unknown, most: number): number {
  if (typeof value === 'string') return 1 + value.length / CHARACTERS_PER_VALUE;
  if (typeof value !== 'object' || value === null) return 1;
  let size = 1;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length && size <= most; i++) size += sizeOf(value[i], most - size);
    return size;
  }
  // Object.values is several times slower on the prototype-less objects that graphql-js makes.
  for (const key of Object.keys(value)) {
    size += sizeOf(value[key as keyof object], most - size);
    if (size > most) break;
  }
  return size;
}

/** A surrogate pair that is cut in two becomes two escapes, which a parser joins again. */
function* stringPieces(text: string, pieceSize: number): Generator<string> {
  const length = pieceSize * CHARACTERS_PER_VALUE;
  yield '"';
  for (let i = 0; i < text.length; i += length) yield JSON.stringify(text.slice(i, i + length)).slice(1, -1);
  yield '"';
}

function* arrayPieces(items: unknown[], pieceSize: number): Generator<string> {
  yield '[';
  for (let start = 0, end = 0; start < items.length; start = end) {
    let size = 0;
    while (end < items.length && (size += sizeOf(items[end], pieceSize)) <= pieceSize) end++;
    if (start > 0) yield ',';
    if (end > start) yield JSON.stringify(items.slice(start, end)).slice(1, -1);
    else yield* jsonPieces(items[end++], pieceSize);
  }
  yield ']';
}

function* objectPieces(object: object, pieceSize: number): Generator<string> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [i, [key, value]] of entries.entries()) {
    yield `${i > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    yield* jsonPieces(value, pieceSize);
  }
  yield '}';
}

/** Pieces of text that join to the JSON of `value`, which must be plain data. */
export function* jsonPieces(value: unknown, pieceSize = PIECE_SIZE): Generator<string> {
  if (sizeOf(value, pieceSize) <= pieceSize) yield JSON.stringify(value);
  else if (typeof value === 'string') yield* stringPieces(value, pieceSize);
  else if (Array.isArray(value)) yield* arrayPieces(value, pieceSize);
  else yield* objectPieces(value as object, pieceSize);
}

/** The JSON of `value`, as chunks of UTF-8. */
export async function jsonChunks(value: unknown, tasks: TaskQueue): Promise<Buffer[]> {
  const chunks: Buffer[] = [];
  let text = '';
  for (const piece of jsonPieces(value)) {
    text += piece;
    if (text.length < CHUNK_CHARACTERS) continue;
    chunks.push(Buffer.from(text));
    text = '';
    await tasks.pause();
  }
  return text === '' ? chunks : [...chunks, Buffer.from(text)];
}
