import 'reflect-metadata';
import {
  assertObjectType,
  GraphQLFloat,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLSchema,
  isObjectType,
} from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { ComparisonPointResolver, ComparisonResolver, ComparisonRowResolver } from './comparison.js';
import { CountryResolver } from './country.js';
import { ForecastDecompositionResolver, SeriesDecompositionResolver } from './decomposition.js';
import { EstimateResolver } from './estimate.js';
import { ExcessDeathsResolver, ForecastExcessResolver } from './excess-deaths.js';
import { ForecastResolver } from './forecast.js';
import { ImportResolver } from './import.js';
import { LifeTableResolver } from './life-table.js';
import { ModelResolver } from './model.js';
import { PointResolver } from './point.js';
import { AgeGroupResolver, PopulationResolver } from './population.js';
import { RunResolver } from './run.js';
import { SeriesResolver } from './series.js';
import { DistributionResolver, SimulationResolver } from './simulation.js';
import { SurfaceEstimateResolver, SurfaceResolver } from './surface.js';
import {
  ScoreResolver,
  ValidationCellResolver,
  ValidationPointResolver,
  ValidationResolver,
} from './validation.js';
import { WarningResolver } from './warning.js';

/** type-graphql cannot say [[Float]!]!, a matrix whose cells may be null but whose rows may not. */
function requireMatrixRows(schema: GraphQLSchema): void {
  const matrix = new GraphQLNonNull(new GraphQLList(new GraphQLNonNull(new GraphQLList(GraphQLFloat))));
  const fields = Object.values(schema.getTypeMap()).flatMap((type) =>
    isObjectType(type) ? Object.values(type.getFields()) : [],
  );
  for (const field of fields) if (String(field.type) === '[[Float]]!') field.type = matrix;
}

/** type-graphql passes arguments through promises, which would take most of the time of a long list's bounds. */
function resolveBoundsDirectly(schema: GraphQLSchema): void {
  const resolvers = { Estimate: new EstimateResolver(), ComparisonPoint: new ComparisonPointResolver() };
  for (const [name, { lower, upper }] of Object.entries(resolvers)) {
    const fields = assertObjectType(schema.getType(name)).getFields();
    [fields.lower.resolve, fields.upper.resolve] = [lower, upper];
  }
}

/** type-graphql cannot describe these three. */
const ROOT_DESCRIPTIONS = {
  Query: 'Start from a population, prepare its series, choose a model, and forecast.',
  Mutation: 'Changes to the data and to runs. Each needs the header "Authorization: Bearer <admin token>".',
  Subscription: 'Results as they come in, over a WebSocket (graphql-ws) or server-sent events (graphql-sse).',
};

export function buildApi(): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      CountryResolver,
      PopulationResolver,
      AgeGroupResolver,
      ImportResolver,
      SeriesResolver,
      SurfaceResolver,
      SurfaceEstimateResolver,
      LifeTableResolver,
      ModelResolver,
      ForecastResolver,
      EstimateResolver,
      PointResolver,
      SeriesDecompositionResolver,
      ForecastDecompositionResolver,
      ForecastExcessResolver,
      ExcessDeathsResolver,
      RunResolver,
      SimulationResolver,
      DistributionResolver,
      ValidationResolver,
      ValidationCellResolver,
      ValidationPointResolver,
      ScoreResolver,
      ComparisonResolver,
      ComparisonRowResolver,
      ComparisonPointResolver,
      WarningResolver,
    ],
    // Every subscription brings its own iterator, but type-graphql asks for this all the same.
    pubSub: { publish() {}, async *subscribe() {} },
    skipCheck: true,
  });
  requireMatrixRows(schema);
  resolveBoundsDirectly(schema);
  for (const [name, words] of Object.entries(ROOT_DESCRIPTIONS))
    schema.getTypeMap()[name].description = words;
  return schema;
}
