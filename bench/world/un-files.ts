// Two files with the layout and size of the UN's, and made-up figures: 555 places, 74 years and 101 ages.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { ISO_COUNTRIES } from '../../src/common/places/iso-countries.js';
import { UN_FILE_NAMES } from '../../src/import/download/un.js';
import { range } from '../../src/math/vectors.js';
import { madeUpRate } from './made-up.js';

const [GROUPS, COUNTRIES] = [318, 237];
const HEADER =
  'SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan';

const PLACES = [
  ...range(1, GROUPS).map((i) => `,${5000 + i},,,,,,,,Group of countries ${i}`),
  ...ISO_COUNTRIES.slice(0, COUNTRIES).map(
    ({ iso2, iso3, isoNumeric, isoName }, i) =>
      `${i},${Number(isoNumeric)},,${iso3},${iso2},${Number(isoNumeric)},4,Country/Area,900,"${isoName}"`,
  ),
];

function* lines(prefix: 'Death' | 'Pop'): Generator<string> {
  yield `${HEADER},${prefix}Male,${prefix}Female,${prefix}Total\n`;
  for (const [position, place] of PLACES.entries()) {
    for (const year of range(1950, 2023)) {
      const rows = range(0, 100).map((age) => {
        const thousands = (50 + position + year / 7) * Math.exp(-((age / 70) ** 4));
        const men = prefix === 'Death' ? thousands * madeUpRate(position, year, age) : thousands;
        const figures = [1, 0.9, 1.9].map((times) => (times * men).toFixed(3));
        return `${place},2,Medium,${year},${year}.5,${age < 100 ? `${age},${age},1` : '100+,100,-1'},${figures}\n`;
      });
      yield rows.join('');
    }
  }
}

export async function writeUnFiles(folder: string): Promise<void> {
  await pipeline(
    lines('Death'),
    createGzip({ level: 1 }),
    createWriteStream(join(folder, UN_FILE_NAMES.deaths)),
  );
  await pipeline(
    lines('Pop'),
    createGzip({ level: 1 }),
    createWriteStream(join(folder, UN_FILE_NAMES.exposures)),
  );
}
