// Reads a file line by line, whether or not it is gzipped, without holding it in memory.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { place } from '../refusal.js';
import type { OnProgress } from './http.js';

const CHUNK_BYTES = 2 ** 16;
const MAX_LINE_LENGTH = 2 ** 16;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** A file that is cut off, or is not laid out as its publisher's files are. Where two disagree, either may be. */
export class DamagedFile extends InputError {
  constructor(
    readonly paths: string[],
    problem: string,
    line?: number,
  ) {
    super(`${place(paths.map((path) => basename(path)).join(' and '), line)}: ${problem}`);
  }
}

/** Lines come as Latin-1, which decodes several times faster than UTF-8. This mends a piece that holds a name. */
export const asUtf8 = (latin1: string): string => Buffer.from(latin1, 'latin1').toString();

async function describeFile(path: string): Promise<{ size: number; isGzip: boolean }> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    return { size: (await file.stat()).size, isGzip: buffer[0] === 0x1f && buffer[1] === 0x8b };
  } finally {
    await file.close();
  }
}

/** The file's lines, many at a time, without their line ends. */
export async function* readLines(path: string, onProgress?: OnProgress): AsyncGenerator<string[]> {
  const { size, isGzip } = await describeFile(path);
  const bytes = createReadStream(path);
  // The loop below receives the errors.
  const chunks = isGzip ? pipeline(bytes, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : bytes;
  let rest: string | undefined;
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      const decoded = chunk.toString('latin1');
      const text = rest === undefined ? decoded.replace(BYTE_ORDER_MARK, '') : rest + decoded;
      const lines = text.split(text.includes('\r') ? /\r?\n/ : '\n');
      rest = lines.pop()!;
      if (rest.length > MAX_LINE_LENGTH) throw new DamagedFile([path], 'it is not a table.');
      onProgress?.(bytes.bytesRead, size);
      yield lines;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new DamagedFile([path], 'it is cut off or damaged.');
  }
  if (!rest) return;
  // gzip has a checksum. Plain text that stops within a line may have lost the end of a number.
  if (!isGzip) throw new DamagedFile([path], 'it stops in the middle of a line, so it may be cut off.');
  yield [rest];
}
