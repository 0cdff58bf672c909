import { Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import { DEFAULT_PATHS, DEFAULT_SEED } from '../src/mortality/forecast/paths.js';
import { IndicatorInput, IndicatorType, STANDARD_INDICATOR } from './life-table.js';
import { RunType } from './run.js';
import { about, bulk, optional, withDefault } from './words.js';

export const STANDARD_SIMULATION = {
  paths: DEFAULT_PATHS,
  seed: DEFAULT_SEED,
  indicators: [STANDARD_INDICATOR],
  samplePaths: 0,
};

@InputType(
  about(
    'Which futures to draw. The same input gives the same numbers on any number of workers, interrupted or not.',
  ),
)
export class SimulationInput {
  @Field(() => Int, withDefault(STANDARD_SIMULATION.paths, 'How many possible futures to draw.'))
  paths!: number;
  @Field(() => Int, withDefault(STANDARD_SIMULATION.seed, 'Another seed gives other random numbers.'))
  seed!: number;
  @Field(
    () => [IndicatorInput],
    withDefault(STANDARD_SIMULATION.indicators, 'What to read from each future.'),
  )
  indicators!: IndicatorInput[];
  @Field(
    () => Int,
    withDefault(STANDARD_SIMULATION.samplePaths, 'How many whole paths to keep for plotting; 200 at most.'),
  )
  samplePaths!: number;
}

@ObjectType('Distribution', bulk("How one year's indicator is spread over the paths."))
export class DistributionType {
  @Field(() => Int, about('The calendar year.')) year!: number;
}

@ObjectType('Fan', about("One indicator's spread in each year: the data of a fan chart."))
export class FanType {
  @Field(() => IndicatorType, about('What was read.')) indicator!: IndicatorType;
  @Field(() => [DistributionType], about('One for each year of the forecast.')) points!: DistributionType[];
  @Field(() => [[Float]], about('The first `samplePaths` whole paths, as samples[path][year].'))
  samples!: number[][];
}

@ObjectType('Simulation', about('A summary of many possible futures.'))
export class SimulationType {
  @Field(() => Int, about('How many paths it sums up.')) paths!: number;
  @Field(() => [FanType], about('One for each indicator, in their order.')) fans!: FanType[];
}

@ObjectType('SimulationUpdate', about('A simulation as it stands.'))
export class SimulationUpdateType {
  @Field(() => RunType, about('Its progress.')) run!: RunType;
  @Field(() => SimulationType, optional('From the paths so far. Null before the first.'))
  simulation!: SimulationType | null;
}
