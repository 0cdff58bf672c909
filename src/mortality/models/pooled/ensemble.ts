import { InputError } from '../../../common/input-error.js';
import { vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { includedPositions } from '../../series/series.js';
import type { Warning } from '../../warnings.js';
import type { Fit, Sample } from '../fit.js';
import type { GroupMethod } from '../method.js';
import type { AllModelOptions } from '../options.js';
import { type BackTest, backTest } from './back-test.js';
import { calibrate, calibrationWarnings, type ErrorModel } from './error-model.js';
import { projectAround, type Spread } from './error-paths.js';
import { sliceSample } from './history.js';
import {
  checkMembers,
  defaultMembers,
  memberForecast,
  memberNeedsExposures,
  type MemberRun,
  runMember,
} from './members.js';
import { finalShocksOf, POOLED_TREND } from './pooled-trend.js';
import { type FadingShock, type FinalShock, shockWarnings, siftHistory } from './shocks.js';
import { DEFAULT_ASSUMPTIONS } from './tuning.js';
import { weightedMean, weightsOf } from './weights.js';

const YEARS_FOR_DEFAULT_MEMBERS = 75;
/** Fewer reach under ten years ahead, which cannot tell a lasting pace from a passing one. */
const FEWEST_TESTS_FOR_DEFAULT_MEMBERS = 6;

type EnsembleOptions = Pick<AllModelOptions, 'members'>;

interface Member {
  id: string;
  weight: number;
  parameters: unknown;
}

interface EnsembleState {
  members: Member[];
  errors: ErrorModel;
  shock: FinalShock | null;
  forecastWarnings: Warning[];
}

const centralOf = (members: Member[], horizon: number): Surface =>
  weightedMean(
    members.map(({ id, parameters }) => memberForecast(id, parameters, horizon)),
    members.map(({ weight }) => weight),
  );

/** Every member learns the trend alone. The ensemble adds what is left of a final shock. */
const withoutShocks = (sample: Sample): Sample => ({
  ...sample,
  excludedYears: [...sample.excludedYears, ...siftHistory(sample).shocks].sort((a, b) => a - b),
});

/** A member that the user named must work. One of the default members is left out if it does not. */
function runMembers(samples: Sample[], named: string[] | null): { runs: MemberRun[]; warnings: Warning[] } {
  const runs: MemberRun[] = [];
  const warnings: Warning[] = [];
  for (const id of named ?? defaultMembers(samples)) {
    try {
      runs.push(runMember(id, samples));
    } catch (error) {
      // Where even the first default member refuses, so does the ensemble.
      if (!(error instanceof InputError) || (!named && runs.length === 0)) throw error;
      if (named)
        throw new InputError(`members: ${id} cannot be fitted here. ${error.message} Or name other members.`);
      warnings.push({
        code: 'MEMBER_LEFT_OUT',
        message: `${id} cannot be fitted to this series, so the ensemble does without it.`,
      });
    }
  }
  return { runs, warnings };
}

/** For each method, the back-tests that all of them could do. */
function sharedBackTests(runs: MemberRun[], samples: Sample[]): BackTest[][] {
  const tests = backTest(samples, (cut, horizon) => {
    const calm = cut.map(withoutShocks);
    return runs.map(({ id }) =>
      runMember(id, calm).memberDynamics.map(({ parameters }) => memberForecast(id, parameters, horizon)),
    );
  });
  return runs.map((_, i) => tests.map(({ origin, forecasts }) => ({ origin, forecasts: forecasts[i] })));
}

const combinedTests = (byMethod: BackTest[][], weights: number[]): BackTest[] =>
  byMethod[0].map(({ origin, forecasts }, i) => ({
    origin,
    forecasts: forecasts.map((_, population) =>
      weightedMean(
        byMethod.map((tests) => tests[i].forecasts[population]),
        weights,
      ),
    ),
  }));

/** The weighted geometric mean of the members that have a fitted value in the cell. */
function combinedFit(fits: Fit[], weights: number[], years: number[], ages: number): Surface {
  return years.map((year) => {
    const rows = fits.map((fit) => fit.fitted[year - fit.years[0]]);
    return vector(ages, (x) => {
      let [total, weight] = [0, 0];
      rows.forEach((row, i) => {
        if (!(row?.[x] > 0)) return;
        total += weights[i] * Math.log(row[x]);
        weight += weights[i];
      });
      return Math.exp(total / weight);
    });
  });
}

/** Each says which members it comes from. */
function memberWarnings(runs: MemberRun[], warningsOf: (run: MemberRun) => Warning[]): Warning[] {
  const all = runs.flatMap((run) => warningsOf(run).map((warning) => ({ ...warning, id: run.id })));
  return [...new Set(all.map(({ message }) => message))].map((message) => {
    const same = all.filter((each) => each.message === message);
    return { code: same[0].code, message: `${same.map(({ id }) => id).join(', ')}: ${message}` };
  });
}

/** The members, their weights, and the back-tests of their weighted mean. */
function compose(
  samples: Sample[],
  named: string[] | null,
): { runs: MemberRun[]; weights: number[]; tests: BackTest[]; warnings: Warning[] } {
  const { runs, warnings } = runMembers(samples.map(withoutShocks), named);
  const byMethod = sharedBackTests(runs, samples);
  if (runs.length > 1 && byMethod[0].length < FEWEST_TESTS_FOR_DEFAULT_MEMBERS && !named) {
    const message = `The series is too short to weigh methods by back-tests, so the ensemble is ${runs[0].id} alone.`;
    return { ...compose(samples, [runs[0].id]), warnings: [{ code: 'MEMBER_LEFT_OUT', message }] };
  }
  if (runs.length > 1 && byMethod[0].length === 0) {
    const message = 'The series is too short for a back-test of all the members, so their weights are equal.';
    warnings.push({ code: 'WEIGHTS_NOT_TESTED', message });
  }
  const weights = weightsOf(samples, byMethod);
  return { runs, weights, tests: combinedTests(byMethod, weights), warnings };
}

/** A pace taken over centuries says little about the next decades, and is slow to back-test. */
function recentYears(sample: Sample): Sample {
  const first = includedPositions(sample).at(-YEARS_FOR_DEFAULT_MEMBERS) ?? 0;
  return sliceSample(sample, first, sample.years.length - 1);
}

function fit(given: Sample[], options: EnsembleOptions): Fit<EnsembleState>[] {
  const samples = options.members ? given : given.map(recentYears);
  const { runs, weights, tests, warnings } = compose(samples, options.members);
  const ids = runs.map(({ id }) => id);
  const finalShocks = finalShocksOf(samples);
  return samples.map((sample, population) => {
    const fits = runs.map((run) => run.fits[population]);
    const members = runs.map(({ id, memberDynamics }, i) => ({
      id,
      weight: weights[i],
      parameters: memberDynamics[population].parameters,
    }));
    const firstYear = Math.min(...fits.map(({ years }) => years[0]));
    const years = sample.years.filter((year) => year >= firstYear);
    const shocks = siftHistory(sample).shocks.filter((year) => year >= firstYear);
    const yearsLearned = years.filter((year) => !sample.excludedYears.includes(year)).length - shocks.length;
    return {
      years,
      fitted: combinedFit(fits, weights, years, sample.ages.length),
      ageProfile: null,
      terms: [],
      constants: members.map(({ id, weight }) => ({ name: id, value: weight })),
      diagnostics: {
        converged: fits.every(({ diagnostics }) => diagnostics.converged),
        observations: yearsLearned * sample.ages.length,
        outlierYears: shocks,
      },
      applied: { members: ids },
      warnings: [
        ...warnings,
        ...shockWarnings(shocks),
        ...memberWarnings(runs, (run) => run.fits[population].warnings),
      ],
      state: {
        members,
        shock: finalShocks[population],
        errors: calibrate(sample, population, tests),
        forecastWarnings: [
          ...calibrationWarnings(tests),
          ...memberWarnings(runs, (run) => run.memberDynamics[population].warnings),
        ],
      },
    };
  });
}

interface EnsembleParameters {
  members: Member[];
  spread: Spread;
  shock: FadingShock | null;
}

function withImprovement(members: Member[], longTermImprovement: number | undefined): Member[] {
  const isDefault = longTermImprovement === DEFAULT_ASSUMPTIONS.longTermImprovement;
  if (!isDefault && !members.some(({ id }) => id === POOLED_TREND.id)) {
    throw new InputError(
      'longTermImprovement acts through POOLED_TREND. Add that to members, or leave it out.',
    );
  }
  return members.map((member) =>
    member.id === POOLED_TREND.id
      ? { ...member, parameters: { ...(member.parameters as object), longTermImprovement } }
      : member,
  );
}

export const ENSEMBLE: GroupMethod<EnsembleOptions, EnsembleState, EnsembleParameters> = {
  id: 'ENSEMBLE',
  name: 'Ensemble',
  summary:
    'A mean of several methods, each weighted by how well it would have forecast the fitting years. Its intervals come from its own past errors. The recommended method.',
  citation: 'Graunt, docs/methods/pooled.md',
  needsExposures: false,
  needsExposuresWith: ({ members }) => members?.some(memberNeedsExposures) ?? false,
  group: { defaultGroup: 'SEXES', smallest: 1 },
  smoothsByYear: true,
  options: { members: null },
  forecastOptions: { uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'], ...DEFAULT_ASSUMPTIONS },
  uncertainties: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  checkOptions({ members }) {
    if (members) checkMembers(members);
  },
  fit,
  estimateDynamics: (fits, _, { uncertainty, shockPersistence = 0, longTermImprovement }) =>
    fits.map(({ state: { members, errors, shock, forecastWarnings } }) => ({
      parameters: {
        members: withImprovement(members, longTermImprovement),
        spread: { errors, uncertainty },
        shock: shock && { ...shock, persistence: shockPersistence },
      },
      warnings: forecastWarnings,
    })),
  project: ({ members, spread, shock }, horizon) => projectAround(centralOf(members, horizon), spread, shock),
};
