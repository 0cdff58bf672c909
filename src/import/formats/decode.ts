import { constants, isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '../../common/input-error.js';
import type { Notes } from '../notes.js';
import { NotATable, refusal } from '../refusal.js';

// Some releases of Node decode Windows-1252 as Latin-1, which lacks these 32 characters.
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By the byte-order mark, or else by the zero byte that goes with each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const start = bytes.subarray(0, 400);
  start.forEach((byte, position) => (zeros[position % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= start.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

const latin1 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('latin1');

/** UTF-8 or UTF-16, and failing those Windows-1252, which is then a guess. */
export function decodeCharacters(bytes: Uint8Array): { text: string; isGuess: boolean } {
  const order = utf16Order(bytes);
  // Most files are plain ASCII, which needs only copying.
  if (!order && isAscii(bytes)) return { text: latin1(bytes), isGuess: false };
  if (order || isUtf8(bytes)) return { text: new TextDecoder(order).decode(bytes), isGuess: false };
  const unmarked = bytes[0] === 0xef && bytes[1] === 0xbb ? bytes.subarray(3) : bytes;
  const text = latin1(unmarked).replace(
    /[\x80-\x9f]/g,
    (character) => WINDOWS_1252_FROM_0X80[character.charCodeAt(0) - 0x80],
  );
  return { text, isGuess: true };
}

/** A text file's characters. Every line ends in a line feed, which may follow a carriage return. */
export function decodeText(file: string, bytes: Uint8Array, notes: Notes): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new InputError(`${file} is too large to read as one text. Split it.`, 'LIMIT_EXCEEDED');
  }
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
    throw new NotATable(file, 'this is an old (.xls) or encrypted workbook. Save it as .xlsx or CSV.');
  }
  const decoded = decodeCharacters(bytes);
  if (decoded.isGuess)
    notes.add('ENCODING_ASSUMED', file, 'not UTF-8, so read as Windows-1252. Check any names with accents.');
  let text = decoded.text.replace(/^\uFEFF+/, '');
  // DOS marked the end of a file with this character.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (!/\S/.test(text)) throw new NotATable(file, 'the file is empty. Download or export it again.');
  if (text.includes('\0') || text.startsWith('%PDF')) {
    throw new NotATable(
      file,
      'it holds binary data or NUL characters. Give CSV, TSV, xlsx, ods, PC-Axis, JSON-stat or HMD text, or a zip or gzip of them.',
    );
  }
  const start = text.slice(0, 2000);
  if (/^\s*<(\?xml|\w+:\w|\w+ xmlns)/i.test(start) && !/<html/i.test(start)) {
    throw new NotATable(
      file,
      'this is XML, which cannot be imported. Download the table as CSV, xlsx, PC-Axis or JSON-stat.',
    );
  }
  if (/^\s*<(!doctype|html|head|body|meta|table|div|script|!--|\?xml)/i.test(start)) {
    if (/<td[^>]*>\s*\d/i.test(text) && !/password|log ?in/i.test(text))
      throw refusal(
        file,
        1,
        'this is an HTML page with a table in it. Open it in a spreadsheet, and save it as xlsx or CSV.',
      );
    throw refusal(
      file,
      1,
      'this is an HTML page, not data. A site sends one when you are not logged in: log in and download the file again.',
    );
  }
  return /\r(?!\n)/.test(text.slice(0, 100_000)) ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}
