import { Fragment, type ReactNode } from 'react';
import { IndexesDocument, ModelDocument, type ModelQuery } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, byAge } from '../charts/ages.js';
import { INK, seriesColor } from '../charts/colors.js';
import { fixed, type Format, percent, precise, significant, whole, YEAR } from '../charts/format.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import { byYear, fanOf, joinedTo, type Line, type Point } from '../charts/lines.js';
import { NumberField } from '../controls/typed.js';
import { MethodControls } from '../controls/method.js';
import { PopulationControls } from '../controls/populations.js';
import { RangeControls, YEARS } from '../controls/series.js';
import { Figure } from '../parts/figure.js';
import { Layout, Link } from '../parts/layout.js';
import { useInPlainWords, type Warning } from '../parts/notices.js';
import { nameOf } from '../state/catalog.js';
import { shows } from '../state/page.js';
import { seriesOf, untilOf, useSelection } from '../state/selection.js';
import { ProductAndRatio } from './product-ratio.js';
import { Residuals } from './residuals.js';

type Model = NonNullable<ModelQuery['population']>['series']['model'];

const BIRTH_YEAR = { ...YEAR, label: 'Year of birth' };

const oneLine = (name: string, points: Point[]): Line[] => [{ name, color: seriesColor(0), points }];

function Facts({ facts }: { facts: [string, string | undefined][] }) {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

function Diagnostics({ model: { diagnostics, settings, constants, firstYear, lastYear } }: { model: Model }) {
  const inPlainWords = useInPlainWords();
  const show = (format: Format, value: number | null) => (value === null ? undefined : format(value));
  return (
    <>
      <Facts
        facts={[
          ['Years fitted', `${firstYear}–${lastYear}`],
          ['Converged', diagnostics.converged ? 'Yes' : 'No'],
          ['Iterations', show(whole, diagnostics.iterations)],
          ['Observations', whole(diagnostics.observations)],
          ['Parameters', show(whole, diagnostics.parameters)],
          ['Variance explained', diagnostics.varianceExplained?.map(percent(1)).join(', ')],
          ['Deviance', show(fixed(1), diagnostics.deviance)],
          ['Dispersion', show(fixed(2), diagnostics.dispersion)],
          ['Log-likelihood', show(fixed(1), diagnostics.logLikelihood)],
          ['AIC', show(fixed(1), diagnostics.aic)],
          ['BIC', show(fixed(1), diagnostics.bic)],
          ['Outlying years', diagnostics.outlierYears?.join(', ')],
        ]}
      />
      {constants.length > 0 && (
        <Facts facts={constants.map(({ name, value }) => [inPlainWords(name), significant(value)])} />
      )}
      {settings.length > 0 && (
        <p className="footnote">
          Settings: {settings.map(({ name, value }) => `${name} = ${value}`).join('; ')}
        </p>
      )}
    </>
  );
}

export function ModelView(): ReactNode {
  const selection = useSelection();
  const { population, method, forecastOptions } = selection;
  const inPlainWords = useInPlainWords();
  const until = untilOf(selection);
  const asked = { ...seriesOf(selection), ...selection.model };
  const fit = useQuery(ModelDocument, asked);
  const series = fit.data?.population?.series;
  const model = series?.model;
  const projection = useQuery(
    IndexesDocument,
    model?.terms.length ? { ...asked, until, forecastOptions } : undefined,
  );
  const forecast = projection.data?.population?.series.model.forecast;
  const frame = {
    answers: [fit],
    populations: [population],
    methods: [method],
    subject: nameOf(population),
    sharedWarnings: [series?.warnings, model?.warnings],
  };
  const isShownAbove = ({ message }: Warning) =>
    frame.sharedWarnings.flat().some((each) => each?.message === message);
  const ofForecastAlone = forecast?.warnings.filter((each) => !isShownAbove(each));
  const search = model?.diagnostics.periodSearch;

  return (
    <Layout
      controls={
        <>
          <PopulationControls />
          <MethodControls>
            <NumberField label="Forecast to" name="until" fallback={until} {...YEARS} />
          </MethodControls>
          <RangeControls />
        </>
      }
    >
      <Figure
        {...frame}
        name="diagnostics"
        subject={undefined}
        wide={!model?.ageProfile}
        title={`${method.name}: ${nameOf(population)}`}
        subtitle={inPlainWords(method.summary)}
        warnings={[series?.warnings, model?.warnings]}
        footnote={
          model &&
          !search &&
          method.options.includes('period') && (
            <p className="footnote">
              <Link to={{ period: 'LINEAR' }}>Search for the most linear fitting period</Link>
            </p>
          )
        }
      >
        {model && <Diagnostics model={model} />}
      </Figure>
      {model && method.method === 'PRODUCT_RATIO' && shows('product', 'ratio') && (
        <ProductAndRatio model={model} ages={series.ages} frame={frame} />
      )}
      {series?.model.ageProfile && (
        <Figure
          {...frame}
          name="age-profile"
          title="Age profile a(x)"
          subtitle="The part of mortality that does not change over time."
        >
          <LineChart
            lines={oneLine('a(x)', byAge(series.ages, series.model.ageProfile))}
            x={ageAxis(series.ages)}
            y={{ label: 'a(x), on the model’s log scale', format: fixed(3) }}
          />
        </Figure>
      )}
      {series?.model.terms.map((term, i) => {
        const index = forecast?.indexes[i];
        const isFlat = term.ageResponse.every((response) => response === 1);
        const fitted = byYear(term.index);
        const lines: Line[] = [{ name: 'Fitted', color: INK, points: fitted }];
        if (index)
          lines.push({
            name: 'Forecast',
            color: seriesColor(0),
            ...joinedTo(fitted, byYear(index.points)),
            bands: fanOf(index.points),
          });
        return (
          <Fragment key={term.name}>
            {!isFlat && (
              <Figure
                {...frame}
                name={`pattern-${term.name}`}
                title={`Age pattern of ${term.name}`}
                subtitle="How strongly each age follows the index."
              >
                <LineChart
                  lines={oneLine('Response', byAge(series.ages, term.ageResponse))}
                  x={ageAxis(series.ages)}
                  y={{ label: 'Response', format: significant }}
                  baseline={0}
                />
              </Figure>
            )}
            <Figure
              {...frame}
              name={`index-${term.name}`}
              answers={[fit, projection]}
              title={`${term.kind === 'COHORT' ? 'Cohort' : 'Period'} index ${term.name}`}
              wide={isFlat}
              subtitle={[isFlat && 'Every age follows it equally.', index && `Its process: ${index.process}.`]
                .filter(Boolean)
                .join(' ')}
              sharedWarnings={[...frame.sharedWarnings, forecast?.warnings]}
              warnings={i === 0 ? [ofForecastAlone] : []}
            >
              <LineChart
                lines={lines}
                x={term.kind === 'COHORT' ? BIRTH_YEAR : YEAR}
                y={{ label: `Index ${term.name}`, format: significant }}
                shaded={term.kind === 'COHORT' ? [] : yearShading(series.shockYears, selection.range)}
              />
            </Figure>
          </Fragment>
        );
      })}
      {model && search && (
        <Figure
          {...frame}
          wide
          name="period-search"
          title="The search for the fitting period"
          subtitle={`The fit that is lost by making the index a straight line, for each first year. It is least from ${model.firstYear}.`}
        >
          <LineChart
            lines={oneLine(
              'Ratio',
              search.map(({ firstYear, ratio }) => ({ x: firstYear, y: ratio })),
            )}
            x={{ ...YEAR, label: 'First year' }}
            y={{ label: 'Ratio of mean deviances', format: precise }}
            shaded={[{ label: 'Chosen', xs: [model.firstYear] }]}
          />
        </Figure>
      )}
      {model && <Residuals frame={frame} />}
    </Layout>
  );
}
