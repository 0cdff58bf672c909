// Every word that the importer knows, by language and meaning. To teach it a word, add the word here.
//
// Phrases are separated by commas, and each is a regular expression in lower case. A space stands for any
// punctuation or none. Write the accents: phrases.ts then also accepts them damaged, spelled out or left off.

export type Meaning =
  // The headings of columns of labels. Where two columns could play one role, the earlier phrase wins.
  | 'year'
  | 'age'
  | 'sex'
  | 'country'
  | 'subgroup'
  | 'cohort'
  | 'indicator'
  | 'unit'
  | 'week'
  | 'month'
  // Labels.
  | 'female'
  | 'male'
  | 'bothSexes'
  | 'total'
  | 'unknown'
  // The parts of an age. `to` includes the second number, and `toUnder` does not.
  | 'yearsOld'
  | 'andOver'
  | 'under'
  | 'to'
  | 'toUnder'
  // What figures are. `lifeTableFunction` is any other column of a life table.
  | 'deaths'
  | 'exposure'
  | 'population'
  | 'meanPopulation'
  | 'rate'
  | 'probability'
  | 'survivors'
  | 'lifeTableFunction'
  | 'lifeTable'
  | 'interval'
  // When people were counted.
  | 'january'
  | 'june'
  | 'july'
  | 'december'
  | 'yearStart'
  | 'yearEnd'
  | 'mean'
  // The rest of a heading or a title. `ageReached` is the age at the end of the year, not at death.
  | 'per'
  | 'thousands'
  | 'by'
  | 'ageReached'
  | 'published'
  // What a footnote may say of a dash.
  | 'withheld'
  | 'filler';

type Language = Partial<Record<Meaning, string>>;

const english: Language = {
  year: 'year, calendar year, year of death, death year, yr, years, time period, time, period, ref date, reference (date|period|year)',
  age: 'age, ages, age groups?, age grp, age class, age band, age interval, age (in )?years, age at death, age last birthday, age x, single year ages, (five|ten) year age groups',
  sex: 'sex, gender',
  country:
    'country, country name, location, entity, country or area, region subregion country or area, geopolitical entity( reporting)?, geo labels',
  subgroup:
    'strata, (sub)?group, region, (residence )?state, province, county, prefecture, municipality, district, area, census region, race, single race \\d*, ethnicity, hispanic origin, education, smoker( status)?, smoking, (marital )?status, class, category, citizenship',
  cohort: 'cohort, birth cohort, birth year, year of birth',
  indicator:
    'measure, variable, indicator( name)?, quantity, indic de, contents( code)?, information, element',
  unit: 'units?, unit of measure, uom',
  week: '(iso |calendar )?weeks?( number)?',
  month: 'months?, quarters?',
  female: 'females?, wom[ae]n, girls',
  male: 'males?, m[ae]n, boys',
  bothSexes: 'both sexes( combined)?, both, all sexes, unisex, btsx',
  total: '(grand |sub |national )?totals?, all( ages| persons)?, total all ages, sum',
  unknown: 'unk, unknown, not stated, ns, not specified, unspecified, no indication',
  yearsOld: 'aged?, ages, years?, yrs?, old, of, from, class, y, x',
  andOver: 'plus, (and|or|&) (over|older|above|more|up), over',
  under: 'under, less than, below, lt',
  to: 'to, t',
  toUnder: 'to under, to less than',
  deaths: '(number of )?n?deaths?( counts?)?, dead, died, dths?',
  exposure:
    '(central )?(exposures?|exposed)( to risk| time)?, expos?, etr, person years?( at risk| lived)?, pyrs?, pys?, risk time, population at risk',
  population: 'populations?( size| count| estimates?)?, popn?, residents, inhabitants',
  meanPopulation: '(mid( year)?|mean|average)( annual)? pop(ulation)?',
  rate: '(central )?(death|mortality) rates?, rates? of (mortality|death), as[dm]r, haz, hazard',
  probability:
    '(death |mortality )?prob(ability|abilities)?( of dying| of death)?(?! of surv), risk of (death|dying)',
  survivors: 'survivors( (out )?of \\d[\\d, ]*( born alive| live births)?)?, number surviving',
  lifeTableFunction:
    'life expectancy, expectation of life, probability of surviv(al|ing), survival (probability|ratio), stationary population, theoretical deaths',
  lifeTable: '(life|mortality) tables?',
  interval: 'lower, upper, errors?, se, ci, margin, variance, log, ln, logit',
  january: 'jan(uary)?',
  june: 'june?',
  july: 'july?',
  december: 'dec(ember)?',
  yearStart: '(start|beginning) of (the )?year',
  yearEnd: 'year end, end of (the )?year',
  mean: 'mid year, mean, average',
  per: 'per',
  thousands: 'thousands',
  by: 'by',
  ageReached: 'age (reached during|at the end of) the year',
  published:
    'last (updated?|modified|change), latest update, updated, published, released, extracted, created, downloaded, source, copyright',
  withheld:
    'suppressed, withheld, confidential, not available, unavailable, missing, no data, not (shown|published)',
  filler:
    'numbers?, no of, no\\., num, nr, counts?, values?, obs value, observed, persons?, people, of, the, in, on, at, as, for, and, x, n, annual, ended, specific, exact, estimated, resident, registered, provisional, final, revised, complete, abridged, all causes',
};

const german: Language = {
  year: 'jahre?, berichtsjahr, kalenderjahr, sterbejahr, zeit, stichtag',
  age: 'alter, altersjahre?, altersgruppen?, altersklassen?, vollendetes alter',
  sex: 'geschlecht',
  country: 'land',
  subgroup: 'bundesl(and|änder), kanton, kreise?, gemeinde, familienstand, nationalität, staatsangehörigkeit',
  cohort: 'geburtsjahr(gang)?, jahrgang',
  indicator: 'merkmal, kennzahl',
  unit: '(maß)?einheit',
  week: '(kalender)?wochen?',
  month: 'monate?, quartale?',
  female: 'weiblich(e[sr]?)?, frau(en)?',
  male: 'männlich(e[sr]?)?, männer, mann',
  bothSexes: 'beide geschlechter',
  total: 'insgesamt, zusammen, gesamt, alle',
  unknown: 'unbekannt, ohne angabe',
  yearsOld: 'jahr(en?)?, jährige[rn]?, von, im',
  andOver: '(und|oder|u) (mehr|älter|ältere|darüber)',
  under: 'unter',
  to: 'bis',
  toUnder: 'bis unter',
  deaths: 'gestorbenen?, sterbefälle, todesfälle, verstorbene',
  exposure: 'personenjahre',
  population: '(wohn)?bevölkerung(sstand(es)?)?, einwohner(zahl)?',
  meanPopulation: '(jahres)?durchschnittsbevölkerung',
  rate: 'sterberaten?, sterbeziffern?, mortalitätsraten?',
  probability: 'sterbe wahr schein lichkeit(en)?',
  survivors: 'über lebende',
  lifeTableFunction:
    'lebens erwartung, überlebenswahrscheinlichkeit, stationäre bevölkerung, durch lebende jahre',
  lifeTable: '(perioden)?sterbetafeln?',
  january: 'januar, jänner',
  june: 'juni',
  july: 'juli',
  december: 'dez(ember)?',
  yearStart: 'jahres(anfang|beginn)',
  yearEnd: 'jahresende',
  mean: '(jahres)?durchschnitt(liche)?, mittlere, jahresmitte',
  per: 'je, pro, auf',
  thousands: 'tausend, tsd',
  by: 'nach',
  published: 'erstellt, quelle, aktualisiert',
  withheld: 'geheim(gehalten|haltung)?, nicht verfügbar, keine angabe',
  filler: 'anzahl, zahl, ziffer, wert, personen, der, des, am, im, zum, und, ständige, vorläufig',
};

const french: Language = {
  year: 'années?, période',
  age: "âge, (groupe|classe|tranche)s? d'âges?, âge révolu",
  sex: 'sexe',
  country: 'pays',
  subgroup: 'région, département, canton, état (civil|matrimonial)',
  cohort: 'année de naissance, génération',
  indicator: 'indicateur, mesure',
  unit: 'unités?',
  week: 'semaines?',
  month: 'mois, trimestres?',
  female: 'femmes?, féminin, filles',
  male: 'hommes?, masculin, garçons',
  bothSexes: '(les |ensemble des )?deux sexes, sexes réunis',
  total: 'ensemble, tous( les)? âges',
  unknown: 'inconnu, non déclaré, sans indication',
  yearsOld: 'ans?, de, révolus?',
  andOver: '(et|ou) (plus|\\+)',
  under: "moins(?: d')?",
  to: 'à',
  deaths: 'décès, décédés',
  exposure: 'personnes années, exposition',
  population: 'habitants',
  rate: 'taux de (mortalité|décès)',
  probability: 'quotients? de mortalité, probabilités? de (décès|mourir)',
  survivors: 'survivante?s',
  lifeTableFunction: 'espérances? de vie, probabilités? de survie',
  lifeTable: 'tables? de mortalité',
  january: 'janv(ier)?',
  june: 'juin',
  july: 'juil(let)?',
  december: 'décembre',
  yearStart: "début d'année",
  yearEnd: "fin d'année",
  mean: "moyenne?, milieu d'année",
  per: 'pour',
  thousands: 'milliers',
  by: 'par, selon',
  ageReached: "âge atteint dans l'année",
  published: 'mise? à jour, arrêtées',
  withheld: 'secret, confidentiel(les?)?, non disponibles?',
  filler:
    'nombre, effectifs?, valeur, personnes, de, des, du, d, l, le, la, au, à, en, et, résid[ae]nte, provisoires?',
};

const spanish: Language = {
  year: 'años?, período',
  age: 'edad(es)?, grupos? de edad, edad simple',
  sex: 'sexo',
  country: 'país',
  subgroup: 'provincias?, comunidades( y ciudades)? autónomas, estado civil, nacionalidad',
  cohort: 'año de nacimiento',
  indicator: 'funciones, indicador',
  unit: 'unidad(es)?',
  week: 'semanas?',
  month: 'mes(es)?',
  female: 'mujer(es)?, femenino',
  male: 'hombres?, varones, masculino',
  bothSexes: 'ambos( sexos)?',
  total: 'total nacional, todas las edades, total edades',
  unknown: 'no consta, desconocid[oa], no especificad[oa]',
  yearsOld: 'años?',
  andOver: '([yo] )?más',
  under: 'menor(es)?, menos',
  to: 'a',
  deaths: 'defunciones, muertes, fallecidos, fallecimientos',
  population: 'población, habitantes',
  rate: 'tasas? (específicas? )?de mortalidad',
  probability: 'riesgo de muerte, probabilidad(es)? de (muerte|morir|fallecer)',
  survivors: 'supervivientes, sobrevivientes',
  lifeTableFunction: 'esperanza de vida, población estacionaria, defunciones teóricas',
  lifeTable: 'tablas? de (mortalidad|vida)',
  january: 'enero',
  june: 'junio',
  july: 'julio',
  december: 'diciembre',
  mean: 'media, promedio, mitad del? año',
  per: 'por( cada)?',
  thousands: 'miles',
  by: 'por, según',
  published: 'fuente',
  withheld: 'secreto, confidencial, no disponibles?',
  filler: 'número, valor, personas, el, a, y, residente',
};

const italian: Language = {
  year: 'anno, periodo',
  age: 'età, class[ei] di età',
  sex: 'sesso, genere',
  country: 'paese',
  subgroup: 'regione, territorio, stato civile',
  cohort: 'anno di nascita',
  indicator: 'indicatore, funzioni biometriche, tipo dato',
  unit: 'unità( di misura)?',
  week: 'settimana',
  month: 'mese',
  female: 'femmin[ae], donn[ae]',
  male: 'maschio?, uom(o|ini)',
  total: 'totale',
  unknown: 'non indicat[oa], ignot[oa]',
  yearsOld: 'ann[oi], da, di',
  andOver: '[eo]d? (più|oltre)',
  under: 'meno',
  deaths: 'decessi, morti, deceduti',
  population: 'popolazione, residenti',
  rate: 'tass[oi] (specific[oi] )?di mortalità',
  probability: 'probabilità di morte',
  survivors: 'sopravviventi',
  lifeTableFunction: 'speranza di vita, anni vissuti, probabilità prospettiva di sopravvivenza',
  lifeTable: 'tavol[ae] di mortalità',
  january: 'gennaio',
  june: 'giugno',
  july: 'luglio',
  december: 'dicembre',
  yearStart: 'inizio anno',
  yearEnd: 'fine anno',
  thousands: 'migliaia',
  by: 'per',
  published: 'fonte',
  withheld: 'segreto, oscurat[oi], non disponibil[ei]',
  filler: 'valore, persone, di, al, e',
};

const portuguese: Language = {
  year: 'ano, período de referência( dos dados)?',
  age: 'idades?, grupos? etários?, faixa etária, grupos? de idade',
  subgroup: 'região, local de residência',
  cohort: 'ano de nascimento',
  unit: 'unidade',
  female: 'mulher(es)?, feminino',
  male: 'home(m|ns)',
  bothSexes: 'ambos os sexos, hm',
  unknown: 'ignorad[oa], desconhecid[oa]',
  andOver: '(e|ou) (mais|\\+)',
  deaths: 'óbitos, mortes',
  population: 'população',
  rate: 'taxas? (específicas? |central )?de mortalidade',
  probability: 'probabilidades? de morte, quocientes? de mortalidade',
  survivors: 'sobreviventes',
  lifeTableFunction: '(esperança|expectativa) de vida',
  lifeTable: 'tábuas? (completas? )?de (mortalidade|vida)',
  january: 'janeiro',
  june: 'junho',
  july: 'julho',
  december: 'dezembro',
  mean: 'média',
  thousands: 'milhares',
  withheld: 'não disponível',
  filler: 'pessoas, em, anual',
};

const dutch: Language = {
  year: 'jaar, perioden?',
  age: 'leeftijd(sgroep|sklasse)?',
  sex: 'geslacht',
  subgroup: "regio('s)?, provincie, gemeente, burgerlijke staat",
  cohort: 'geboortejaar',
  indicator: 'onderwerp',
  unit: 'eenheid',
  month: 'maand',
  female: 'vrouw(en)?',
  male: 'mannen',
  total: 'totaal, alle leeftijden',
  unknown: 'onbekend',
  yearsOld: 'jaar, jarigen?',
  andOver: '(en|of) (ouder|meer)',
  under: '(jonger|minder) dan',
  to: 'tot en met, t/m',
  toUnder: 'tot',
  deaths: 'overledenen, sterfgevallen, overlijdens, sterfte',
  population: 'bevolking(somvang)?, inwoners',
  rate: 'sterftecijfers?',
  probability: 'sterftekans(en)?, sterftequotiënt(en)?',
  survivors: '(over)?levenden',
  lifeTableFunction: 'levensverwachting, tafelbevolking',
  lifeTable: '(sterfte|overlevings)tafels?',
  january: 'januari',
  mean: 'gemiddelde?',
  thousands: 'duizend(tallen)?',
  by: 'naar',
  published: 'bron, gewijzigd',
  withheld: 'ontbreken, niet beschikbaar',
  filler: 'aantal, waarde, op, van',
};

/** Swedish, Danish and Norwegian. */
const scandinavian: Language = {
  year: 'år, tid, årstal',
  age: 'ålder(sgrupp)?, alder(sgruppe)?',
  sex: 'kön, køn, kjønn',
  subgroup: 'län, kommune?, område, fylke, civilstånd, civilstand, sivilstand',
  cohort: 'födelseår, fødselsår',
  indicator: 'tabellinnehåll, statistikkvariabel',
  unit: 'enhet, enhed',
  week: 'vecka, uge, uke',
  month: 'månad, måned, kvartal',
  female: 'kvinn(a|or|er?), kvinder?',
  male: 'män, mænd, mand, menn',
  bothSexes: 'båda könen, begge (køn|kjønn)',
  total: 'totalt, i alt, samtliga, (00 )?riket, hele landet',
  unknown: 'okänd, uppgift saknas, ukendt, uoplyst, ukjent, uoppgitt',
  yearsOld: 'år(ige)?',
  andOver: '(och|og|eller) (äldre|ældre|eldre|däröver|derover|over|mer)',
  to: 'till?',
  deaths: 'döda, døde, dödsfall, dødsfald, dødsfall, avlidna',
  exposure: 'risktid',
  population: 'folkmängd(en)?, befolkning(en)?, folketal, folkemengde',
  meanPopulation: 'medelfolkmängd, middelfolketal, middelfolkemengde',
  rate: 'dödstal, dødsrater?, dødelighetsrater?',
  probability: 'dödsrisk(er)?, dødssandsynlighed(er)?, dødshyppighed(er)?, dødssannsynlighet(er)?',
  survivors: 'kvarlevande( av \\d[\\d ]* levande födda)?, overlevende, levende',
  lifeTableFunction: '(återstående )?medellivslängd, middellevetid, forventet (gjenstående )?levetid',
  lifeTable: 'livslängdstabell(er)?, dødelighedstavler?, dødelighetstabell(er)?',
  december: 'desember',
  yearStart: 'årets (början|begyndelse|begynnelse), primo året',
  yearEnd: 'årets (slut|udgang|utgang), ultimo året',
  per: 'pr',
  thousands: 'tusental, tusinde?, tusen',
  by: 'efter, etter',
  ageReached: 'ålder vid årets (slut|utgång), alder ved (årets utgang|utgangen av året)',
  published: 'källa, kilde, uppdatering',
  withheld:
    'sekretess, diskretioneret, konfidensiel[lt], (inte|ikke) (tillgänglig|tilgængelig|tilgjengelig)t?',
  filler: 'antall?, personer, den, och, og, vid, ved',
};

/** Only the labels of Finnish and Icelandic. */
const nordicLabels: Language = {
  year: 'vuosi',
  age: 'ikä',
  sex: 'sukupuoli',
  female: 'naiset',
  male: 'miehet',
  total: 'yhteensä',
  yearsOld: 'ára?',
};

export const LANGUAGES = [
  english,
  german,
  french,
  spanish,
  italian,
  portuguese,
  dutch,
  scandinavian,
  nordicLabels,
];
