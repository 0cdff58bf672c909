// A stand-in for the UN's site: two files in the layout of World Population Prospects, with made-up figures.
import { gzipSync } from 'node:zlib';
import { startSite } from './site.js';

const HEADER =
  'SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan';

/** The leading columns, and the thousands of men at each age. */
const PLACES = [
  [',5507,,,,,,,,"Land-locked, developing"', 900],
  ['1,900,,,,1,1,World,0,World', 9000],
  ["2,384,,CIV,CI,384,4,Country/Area,914,Côte d'Ivoire", 100],
  ['3,516,,NAM,NA,516,4,Country/Area,913,Namibia', 20],
  ['4,208,21,DNK,DK,208,4,Country/Area,924,Denmark', 30],
  ['5,250,,FRA,FR,250,4,Country/Area,926,France', 300],
  ['6,535,,BES,BQ,535,4,Country/Area,915,"Bonaire, Sint Eustatius and Saba"', 1],
  ['7,772,,TKL,TK,772,4,Country/Area,957,Tokelau', 0.01],
];
const YEARS = [2021, 2022, 2023];

export const UN_FILES = {
  Death: 'WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz',
  Pop: 'WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz',
};

/** There are twice as many women as men. The death rate at age x is (x + 1) / 1000 for both. */
export function unText(kind) {
  const rows = PLACES.flatMap(([place, men]) =>
    YEARS.flatMap((year) =>
      Array.from({ length: 101 }, (_, age) => {
        const count = kind === 'Death' ? (men * (age + 1)) / 1000 : men;
        const ages = age < 100 ? `${age},${age},1` : '100+,100,-1';
        return `${place},2,Medium,${year},${year}.5,${ages},${[1, 2, 3].map((times) => (times * count).toFixed(3))}\n`;
      }),
    ),
  );
  return `\ufeff${HEADER},${kind}Male,${kind}Female,${kind}Total\n${rows.join('')}`;
}

/** `bodyOf(text, kind)` gives the bytes to send for a file. */
export const startUnSite = (bodyOf = (text) => gzipSync(text)) =>
  startSite(({ url }, response) => {
    const kind = Object.keys(UN_FILES).find((each) => url === `/${UN_FILES[each]}`);
    if (kind) response.end(bodyOf(unText(kind), kind));
    else response.writeHead(404).end();
  });
