import { constants } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { refusal } from '../refusal.js';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** All that one import unpacks goes through here. It counts the bytes that come out, and trusts no header. */
export class Unpacker {
  private used = 0;

  constructor(private readonly limit: number) {}

  private tooLarge(file: string): InputError {
    return new InputError(
      `${file}: the import unpacks to more than ${this.limit} bytes. Import fewer files at a time, ` +
        'or raise GRAUNT_MAX_UNPACKED_BYTES.',
      'LIMIT_EXCEEDED',
    );
  }

  spend(file: string, byteCount: number): void {
    this.used += byteCount;
    if (this.used > this.limit) throw this.tooLarge(file);
  }

  gunzip(file: string, packed: Uint8Array): Buffer {
    let bytes: Buffer;
    try {
      const maxOutputLength = Math.min(Math.floor(this.limit - this.used) + 1, constants.MAX_LENGTH);
      bytes = gunzipSync(packed, { maxOutputLength });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw this.tooLarge(file);
      throw refusal(file, undefined, 'the compressed data are cut off or damaged. Download the file again.');
    }
    // Padding that unpacks to nothing takes time all the same.
    this.spend(file, Math.max(bytes.length, packed.length / 2));
    return bytes;
  }
}
