// PC-Axis (.px), from Statistics Sweden's PxWeb: statements such as KEYWORD[language]("dimension")="a","b";
// and then DATA= with the values. No library for it on npm is kept up.
import { refusal } from '../refusal.js';
import type { Cube } from './cube.js';

export const isPcAxis = (text: string): boolean =>
  /^\s*[A-Z][A-Z-]+=/.test(text.slice(0, 2000)) && /(^|[\n;])\s*DATA\s*=/.test(text);

/** Each statement's list of texts, by all that stands before its "=". Quoted parts with no comma between are one text. */
function statementsOf(text: string): { statements: Map<string, string[]>; dataStart: number } {
  const statements = new Map<string, string[]>();
  let [key, items]: [string, string[] | undefined] = ['', undefined];
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|[=;,]|[^"=;,\s]+/g)) {
    if (!items && token === '=' && key === 'DATA') return { statements, dataStart: index + 1 };
    if (token === ';') [key, items] = ['', undefined];
    else if (!items && token === '=') statements.set(key, (items = ['']));
    else if (!items) key += token;
    else if (token === ',') items.push('');
    else items[items.length - 1] += token.replaceAll('"', '');
  }
  return { statements, dataStart: text.length };
}

function valuesOf(text: string, start: number): Pick<Cube, 'values' | 'lines'> {
  const values: Cube['values'] = [];
  const lines: number[] = [];
  let line = text.slice(0, start).split('\n').length;
  for (const [token] of text.slice(start).matchAll(/\n|"[^"\n]*"|[^\s",;]+/g)) {
    if (token === '\n') line++;
    else {
      values.push(
        Number.isNaN(Number(token)) ? token.replaceAll('"', '').replace(/^\.+$/, '..') : Number(token),
      );
      lines.push(line);
    }
  }
  return { values, lines };
}

export function readPcAxis(file: string, text: string): Cube {
  const { statements, dataStart } = statementsOf(text);
  if ([...statements.keys()].some((key) => key.startsWith('KEYS'))) {
    throw refusal(
      file,
      undefined,
      'this PC-Axis file lists its rows by KEYS, which is not supported. Download it as CSV.',
    );
  }
  // A file may come in several languages, and English is the one that we know best.
  const language = statements.has('STUB[en]') || statements.has('HEADING[en]') ? '[en]' : '';
  const list = (keyword: string, of?: string): string[] =>
    statements.get(`${keyword}${language}${of ? `("${of}")` : ''}`) ?? [];
  const [contents] = list('CONTVARIABLE');
  const dimensions = [...list('STUB'), ...list('HEADING')].map((name) => ({
    name: name === contents ? 'indicator' : name,
    labels: list('VALUES', name).map((label) =>
      name === contents ? [label, ...list('UNITS', label)].join(', ') : label,
    ),
  }));
  const { values, lines } = valuesOf(text, dataStart);
  const expected = dimensions.reduce((count, { labels }) => count * labels.length, 1);
  if (values.length !== expected) {
    const cause = `this PC-Axis file has ${values.length} values, and its dimensions need ${expected}. Download it again.`;
    throw refusal(file, lines?.at(-1), cause);
  }
  const titles = [
    ...list('TITLE'),
    ...list('CONTENTS'),
    ...(contents ? [] : list('UNITS').map((unit) => `Unit: ${unit}`)),
  ];
  const periods = [...statements]
    .filter(([key]) => key.startsWith(`REFPERIOD${language}`))
    .flatMap(([, texts]) => texts);
  return { titles, dimensions, values, lines, notes: [...periods, ...list('NOTE')] };
}
