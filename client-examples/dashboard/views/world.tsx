import { type ReactNode, useMemo } from 'react';
import { ascending, quantile, type Ramp, stepped } from '../charts/colors.js';
import { columnOf, intervalOf, orDash } from '../charts/format.js';
import { type Area, type Flag, FLAGS, WorldMap } from '../charts/world-map.js';
import { Checkbox, choicesOf, Group, Select, Toggle } from '../controls/fields.js';
import { MethodControls } from '../controls/method.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { NumberField } from '../controls/typed.js';
import { useSliderYear, YearSlider } from '../controls/year-slider.js';
import { Figure } from '../parts/figure.js';
import { Layout, openLink } from '../parts/layout.js';
import { listOf, useInPlainWords, type Warning } from '../parts/notices.js';
import { Progress } from '../parts/progress.js';
import { toCsv } from '../share/csv.js';
import { navigate } from '../state/address.js';
import { SEXES } from '../state/catalog.js';
import { CONTINENTS } from '../state/continents.js';
import { IS_EMBED } from '../state/page.js';
import { useSelection } from '../state/selection.js';
import { entriesIn, type Entry, EXTENTS, flagOf, linkTo, useWorld, type World } from './world-data.js';
import { WorldRanking } from './world-ranking.js';

const REGIONS = choicesOf({ '': 'All', ...Object.fromEntries(CONTINENTS.map((each) => [each, each])) });
/** The colour scale leaves out this share of all years' figures at the worse end, which the distant past stretches. */
const WORST_SHARE = 0.08;
const BEST_SHARE = 0.005;

function WorldControls({ world }: { world: World }) {
  return (
    <>
      <Group legend="Populations">
        <Toggle label="Sex" name="sex" labels={SEXES} value={world.sex} />
        <Select
          label="Region"
          value={world.continent ?? ''}
          choices={REGIONS}
          onChange={(region) => navigate({ region })}
        />
        <Checkbox
          label="Groups within countries too"
          checked={world.strata}
          onChange={(on) => navigate({ strata: on ? 'yes' : 'no' })}
        />
        <Toggle label="Years" name="extent" labels={EXTENTS} value={world.extent} />
      </Group>
      <IndicatorControls indicator={world.indicator} />
      {world.extent === 'forecast' && (
        <MethodControls>
          <NumberField label="Forecast to" name="until" fallback={world.until} {...YEARS} />
        </MethodControls>
      )}
      <RangeControls populations={world.examples} canPoolYears={world.extent === 'observed'} />
    </>
  );
}

/** One scale for all the years, so that a colour means the same wherever the slider stands. */
function useRamp({ past, future, indicator: { axis, isHigherBetter } }: World): Ramp | undefined {
  return useMemo(() => {
    const rows = [past, future]
      .flatMap((run) => [...(run?.data?.byId.values() ?? [])])
      .filter((row) => flagOf(row) !== 'severe');
    const values = ascending(rows.flatMap(({ points }) => points.map(({ value }) => value))).filter(
      (value) => !axis.log || value > 0,
    );
    if (values.length === 0) return undefined;
    const [below, above] = isHigherBetter ? [WORST_SHARE, BEST_SHARE] : [BEST_SHARE, WORST_SHARE];
    return stepped(axis, [quantile(values, below), quantile(values, 1 - above)], isHigherBetter);
  }, [past.data, future?.data]);
}

/** Who is marked, for a picture too. The ranking has each one's reasons. */
function summarise(entries: Entry[]): Warning[] {
  const openings: Record<Flag, string> = {
    severe: 'Not coloured or ranked, because of a severe warning',
    failed: 'Could not be computed',
    caution: 'To be read with care',
  };
  return Object.entries(openings).flatMap(([flag, opening]) => {
    const names = entries.filter((each) => each.flag === flag).map(({ name }) => name);
    return names.length > 0 ? { message: `${opening}: ${listOf(names)}.` } : [];
  });
}

/** Kosovo has no ISO code, and the UN calls it XKX. */
const outlineOf = ({ population: { country, stratum } }: Entry) =>
  stratum === null ? (country.isoNumeric ?? (country.code === 'XKX' ? 'XKX' : null)) : null;

export function WorldView(): ReactNode {
  const { method } = useSelection();
  const world = useWorld();
  const { sex, continent, count, indicator, years, lastObserved, past, future } = world;
  const { axis } = indicator;
  const [year, setYear] = useSliderYear('mapYear', years, lastObserved);
  const inPlainWords = useInPlainWords();
  const ramp = useRamp(world);
  const entries = entriesIn(year, world);
  const hasForecasts = entries.some(({ isForecast, value }) => isForecast && value !== null);

  const areaOf = (entry: Entry): Area => ({
    ...entry,
    value: entry.rank ? entry.value : null,
    open: () => openLink(linkTo(entry)),
    tip: () => ({
      heading: entry.name,
      rows: [
        {
          label:
            entry.value === null
              ? `No figure for ${year}`
              : `${entry.isForecast ? 'Forecast for' : 'Observed in'} ${year}`,
          value: orDash(axis.format, entry.value),
        },
        ...(entry.lower == null ? [] : [{ label: '80% interval', value: intervalOf(axis.format, entry) }]),
        ...(entry.rank
          ? [{ label: 'Rank', value: `${entry.rank} of ${entries.filter(({ rank }) => rank).length}` }]
          : []),
        ...(entry.flag
          ? [{ label: `${FLAGS[entry.flag].label}. ${inPlainWords(entry.reasons[0])}`, value: '' }]
          : []),
      ],
    }),
  });
  // Where two populations share an outline, one with a figure comes first, and then the one named by the ISO code.
  const priority = ({ rank, population: { country } }: Entry) =>
    2 * Number(rank !== undefined) + Number(country.code === country.iso3);
  const mapped = entries.filter(outlineOf).sort((a, b) => priority(a) - priority(b));
  const areas = new Map(mapped.map((entry) => [outlineOf(entry)!, areaOf(entry)]));

  const csv = () =>
    toCsv(
      entries.map((entry) => ({
        Population: entry.population.id,
        Name: entry.name,
        'ISO code': entry.population.country.iso3,
        Year: year,
        Kind: entry.value === null ? null : entry.isForecast ? 'forecast' : 'observed',
        [columnOf(axis)]: entry.value,
        '80% interval, lower': entry.lower,
        '80% interval, upper': entry.upper,
        Rank: entry.rank,
        Warning: entry.flag,
        Reasons: entry.reasons.join(' '),
      })),
    );

  const running =
    past.loading || past.stopped ? past : future?.loading || future?.stopped ? future : undefined;
  const tools = running && <Progress live={running} unit={running === past ? 'populations' : 'forecasts'} />;
  const slider = <YearSlider years={years} year={year} lastObserved={lastObserved} onChange={setYear} />;
  const title = `${indicator.title}, ${year}: ${[continent, SEXES[sex].toLowerCase()].filter(Boolean).join(', ')}`;
  const kind = hasForecasts
    ? ` Forecast by ${method.name}${year > lastObserved ? '' : ' where the data end earlier'}.`
    : '';
  const subtitle = `${indicator.explanation}${indicator.yearLabel === 'Year' ? '' : ` The year is the ${indicator.yearLabel.toLowerCase()}.`}${kind}`;
  const hasMap = areas.size > 0;
  const frame = {
    wide: true,
    // An observed year is complete without the forecasts.
    answers: world.answers.map((each) =>
      each === future && year <= world.observedByAll ? { ...each, loading: false } : each,
    ),
    populations: entries.map((each) => each.population),
    methods: hasForecasts ? [method] : [],
    poolYears: world.poolYears,
    pinned: {
      sex,
      strata: world.strata ? 'yes' : 'no',
      extent: world.extent,
      method: method.method,
      to: String(world.lastYearOfData),
      until: String(world.until),
      mapYear: String(year),
    },
    sharedWarnings: [summarise(entries)],
  };
  const isAlone = !hasMap || IS_EMBED;

  return (
    <Layout controls={<WorldControls world={world} />}>
      {hasMap && (
        <Figure {...frame} name="map" title={title} subtitle={subtitle} warnings={frame.sharedWarnings}>
          <WorldMap
            label={title}
            areas={areas}
            ramp={ramp}
            continent={continent}
            isLoading={running?.loading ?? false}
            csv={csv}
          />
          {slider}
          {tools}
        </Figure>
      )}
      <Figure
        {...frame}
        name="ranking"
        title={isAlone ? title : `Ranking in ${year}`}
        subject={isAlone ? undefined : `${indicator.title}, ${SEXES[sex].toLowerCase()}`}
        subtitle={`${isAlone ? `${subtitle} ` : ''}Highest first. The interval of an observed figure is the range of chance in its deaths.`}
        warnings={hasMap ? [] : frame.sharedWarnings}
      >
        {count === 0 ? (
          <p className="empty">
            This server has no such populations. Choose another sex or region, or include groups.
          </p>
        ) : (
          entries.length > 0 && (
            <>
              {isAlone && slider}
              {isAlone && tools}
              <WorldRanking entries={entries} year={year} axis={axis} ramp={ramp} csv={csv} />
            </>
          )
        )}
      </Figure>
    </Layout>
  );
}
