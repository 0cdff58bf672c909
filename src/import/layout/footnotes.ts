// Notes that change what a table's cells mean.
import { parseAge } from '../vocabulary/ages.js';
import { normalised, pattern } from '../vocabulary/phrases.js';

/** As in "- suppressed: fewer than 10 deaths". A legend may explain several signs in one line. */
export const saysDashIsWithheld = (lines: string[]): boolean =>
  lines.some((line) =>
    pattern(`(^|[;,:] )["'(]?-["')]? ?[=:]? ?([a-z]+ ){0,2}<withheld>`).test(normalised(line)),
  );

const FOOTNOTE = /^(\*+|\d\)|\(\d\)|\[\w\]) ?(.+)/;

/** The footnote "* 90 and over" makes the label "90*" an open group. */
export function openAgeSynonyms(footer: string[]): { word: string; means: string }[] {
  return footer.flatMap((line) => {
    const [, mark, text = ''] = FOOTNOTE.exec(normalised(line)) ?? [];
    const [phrase = ''] = pattern('\\d+ ?(<yearsOld> ?)*(\\+|<andOver>)').exec(text) ?? [];
    const group = parseAge(phrase);
    if (group?.width !== null) return [];
    return [`${group.age}${mark}`, `${group.age} ${mark}`].map((word) => ({ word, means: `${group.age}+` }));
  });
}
