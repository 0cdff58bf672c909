// From samples to forecast models, for a population or a whole group.
import { RandomStream } from '../../math/random.js';
import { tableShapeOf } from '../life-table/separation.js';
import type { Fit, Sample } from '../models/fit.js';
import { fitPopulations, estimateGroupDynamics } from '../models/method.js';
import type { ForecastOptions, ModelOptions } from '../models/options.js';
import { methodNamed } from '../models/registry.js';
import { ratesFromCounts } from '../population.js';
import type { ForecastModel } from './forecast-model.js';
import { shockWarnings } from './shock-warnings.js';

export const fitModel = (method: string, samples: Sample[], options: ModelOptions): Fit[] =>
  fitPopulations(methodNamed(method), samples, options);

function forecastModelsOf(
  method: string,
  fits: Fit[],
  samples: Sample[],
  options: ForecastOptions,
): ForecastModel[] {
  return estimateGroupDynamics(methodNamed(method), fits, samples, options).map((dynamics, member) => {
    const { years } = samples[member];
    return { ...dynamics, ...tableShapeOf(samples[member]), method, lastYear: years[years.length - 1] };
  });
}

export function estimateForecastModels(
  method: string,
  fits: Fit[],
  samples: Sample[],
  options: ForecastOptions,
): ForecastModel[] {
  const ofShocks = shockWarnings(fits, samples, options);
  return forecastModelsOf(method, fits, samples, options).map((model, member) => ({
    ...model,
    warnings: [...ofShocks[member], ...model.warnings],
  }));
}

function resampled(sample: Sample, member: number, seed: number, refit: number): Sample {
  const { deaths, exposures } = sample;
  if (!deaths || !exposures) throw new Error('A bootstrap needs counts');
  // A stream for each year, so that one year's deaths do not move the draws of another.
  const drawn = deaths.map((row, t) => {
    const random = new RandomStream(`bootstrap ${member} ${sample.years[t]}`, { seed, path: refit });
    return row.map((count) => (count > 0 ? random.poisson(count) : count));
  });
  const rates = ratesFromCounts(drawn, exposures).map((row, t) =>
    row.map((rate, x) => (Number.isNaN(rate) ? sample.rates[t][x] : rate)),
  );
  return { ...sample, deaths: drawn, rates, smoothed: null };
}

export interface Estimation {
  method: string;
  samples: Sample[];
  options: ModelOptions;
  forecastOptions: ForecastOptions;
}

/** Brouhns et al. (2005): the model refitted to Poisson draws of the observed deaths. */
export function bootstrapForecastModels(
  estimation: Estimation,
  original: Fit[],
  seed: number,
  refit: number,
): ForecastModel[] {
  const { method, samples, options, forecastOptions } = estimation;
  const drawn = samples.map((sample, member) => resampled(sample, member, seed, refit));
  return forecastModelsOf(
    method,
    fitPopulations(methodNamed(method), drawn, options, original),
    samples,
    forecastOptions,
  );
}
