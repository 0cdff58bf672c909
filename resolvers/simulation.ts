import { Arg, Args, Ctx, FieldResolver, Float, ID, Resolver, Root, Subscription } from 'type-graphql';
import type { ForecastRecipe } from '../src/engine/recipes/forecast.js';
import { checkLevel, checkRange } from '../src/engine/recipes/options.js';
import { needForecast, SIMULATION, simulationSpec } from '../src/engine/runs/simulation.js';
import { type Summary, summaryDeviation, summaryMean, summaryQuantile } from '../src/math/summary.js';
import { tails } from '../src/mortality/forecast/central.js';
import type { Simulation } from '../src/mortality/forecast/simulation.js';
import type { Context } from '../src/server/context.js';
import { ForecastType, LevelArgs } from '../schema/forecast.js';
import { DETACH } from '../schema/run.js';
import {
  DistributionType,
  SimulationInput,
  SimulationType,
  SimulationUpdateType,
  STANDARD_SIMULATION,
} from '../schema/simulation.js';
import { about, withDefault } from '../schema/words.js';
import { forecastAxes } from './forecast.js';
import { STREAM } from './run.js';
import { runUpdates } from './run-stream.js';

interface Distribution extends DistributionType {
  summary: Summary;
}

const INPUT = withDefault(STANDARD_SIMULATION, 'Which futures to draw.');

function present({ paths, fans }: Simulation, recipe: ForecastRecipe): SimulationType {
  const { years } = forecastAxes(recipe);
  return {
    paths,
    fans: fans.map(({ indicator, summaries, samples }) => ({
      indicator,
      points: summaries.map((summary, t): Distribution => ({ year: years[t], summary })),
      samples: samples.map(({ values }) => [...values]),
    })),
  };
}

async function subscribe({
  args,
  context,
}: {
  args: { forecast: string; input: SimulationInput; detach: boolean };
  context: Context;
}) {
  const { engine } = context;
  if (args.detach) context.requireAdmin();
  const recipe = needForecast(await context.catalog(), args.forecast, engine.limits);
  const spec = simulationSpec(recipe, args.input, engine.limits);
  return runUpdates(context, SIMULATION, spec, args.detach, ({ run, result }): SimulationUpdateType => ({
    run,
    simulation: result && present(result, recipe),
  }));
}

@Resolver(() => ForecastType)
export class SimulationResolver {
  @FieldResolver(
    () => SimulationType,
    about(
      "Draws many possible futures. This is the subscription's final result, for clients without WebSockets.",
    ),
  )
  async simulation(
    @Root() recipe: ForecastRecipe,
    @Ctx() { engine, calculator, signal, runQuota }: Context,
    @Arg('input', () => SimulationInput, INPUT) input: SimulationInput,
  ): Promise<SimulationType> {
    const spec = simulationSpec(recipe, input, engine.limits);
    return present(
      await engine.runs.finish(SIMULATION, spec, { signal, memoStats: calculator.memoStats, runQuota }),
      recipe,
    );
  }

  @Subscription(() => SimulationUpdateType, {
    ...about(`Draws many possible futures of a forecast, and sends their summary as it sharpens. ${STREAM}`),
    name: 'simulation',
    subscribe,
  })
  simulationUpdate(
    @Root() update: SimulationUpdateType,
    @Arg('forecast', () => ID, about('From `Forecast.id`.')) _forecast: string,
    @Arg('input', () => SimulationInput, INPUT) _input: SimulationInput,
    @Arg('detach', () => Boolean, DETACH) _detach: boolean,
  ): SimulationUpdateType {
    return update;
  }
}

@Resolver(() => DistributionType)
export class DistributionResolver {
  @FieldResolver(() => Float, about('The average over the paths.'))
  mean(@Root() { summary }: Distribution): number {
    return summaryMean(summary);
  }

  @FieldResolver(() => Float, about('Half of the paths lie below this.'))
  median(@Root() { summary }: Distribution): number {
    return summaryQuantile(summary, 0.5);
  }

  @FieldResolver(() => Float, about('How far a path typically lies from the mean.'))
  standardDeviation(@Root() { summary }: Distribution): number {
    return summaryDeviation(summary);
  }

  @FieldResolver(() => Float, about('How far the mean may be off for want of more paths.'))
  standardError(@Root() { summary }: Distribution): number {
    return summaryDeviation(summary) / Math.sqrt(summary.count);
  }

  @FieldResolver(() => Float, about('The lower end of the band that holds `level` percent of the paths.'))
  lower(@Root() { summary }: Distribution, @Args(() => LevelArgs) { level }: LevelArgs): number {
    checkLevel(level);
    return summaryQuantile(summary, tails(level).lower);
  }

  @FieldResolver(() => Float, about('The upper end of that band.'))
  upper(@Root() { summary }: Distribution, @Args(() => LevelArgs) { level }: LevelArgs): number {
    checkLevel(level);
    return summaryQuantile(summary, tails(level).upper);
  }

  @FieldResolver(() => Float, about('The value that a share of the paths lie below.'))
  quantile(
    @Root() { summary }: Distribution,
    @Arg('p', () => Float, about('The share, from 0 to 1.')) p: number,
  ): number {
    checkRange('p', p, 0, 1);
    return summaryQuantile(summary, p);
  }
}
