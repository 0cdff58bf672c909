import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import { RunKindEnum, RunStateEnum } from './enums.js';
import { about, optional, withDefault } from './words.js';

@ObjectType('Run', about('A long computation. Equal requests share one run, on any server.'))
export class RunType {
  @Field(() => ID, about('The same for equal requests.')) id!: string;
  @Field(() => RunKindEnum, about('What it computes.')) kind!: string;
  @Field(() => RunStateEnum, about('Where it stands.')) state!: string;
  @Field(() => Int, about('The paths, grid cells or rows that are finished.')) done!: number;
  @Field(() => Int, about('The paths, grid cells or rows in all.')) total!: number;
  @Field(() => Float, optional('A guess from its speed so far. Null where there is none.')) secondsLeft!:
    number | null;
  @Field(() => String, optional('Why it failed.')) error!: string | null;
}

export const DETACH = withDefault(
  false,
  'True lets the run go on when nobody listens. Needs the admin token.',
);
