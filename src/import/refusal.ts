import { InputError } from '../common/input-error.js';

export const place = (file: string, line?: number): string =>
  line === undefined ? file : `${file}, line ${line}`;

export const refusal = (file: string, line: number | undefined, cause: string): InputError =>
  new InputError(`${place(file, line)}: ${cause}`);

/** A sound file that holds nothing we can use. It is refused, unless its kind is expected among others. */
export class UnusableFile extends InputError {
  constructor(
    readonly file: string,
    readonly reason: string,
    readonly line?: number,
  ) {
    super(`${place(file, line)}: ${reason}`);
  }
}

/** One of the many files that an HMD download holds beside those we read. */
export class OtherHmdFile extends UnusableFile {}

/** A file with no table by age and year. Archives hold many, so there it is skipped. */
export class NotATable extends UnusableFile {}

/** A user's text, made short and printable for a message. */
export function quoted(text: string): string {
  const printable = text.slice(0, 60).replace(/\p{Cc}/gu, ' ');
  return `"${printable}${text.length > 60 ? '…' : ''}"`;
}
