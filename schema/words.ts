// Options for type-graphql's decorators, short enough to keep a field's type and words on one line.
import 'reflect-metadata';

export const about = (description: string): { description: string } => ({ description });

export const optional = (description: string): { description: string; nullable: true } => ({
  description,
  nullable: true,
});

export const withDefault = <Value>(
  defaultValue: Value,
  description: string,
): { description: string; defaultValue: Value } => ({
  description,
  defaultValue,
});

/** For a type that comes by the thousand: its plain fields skip type-graphql's middleware. */
export const bulk = (description: string): { description: string; simpleResolvers: true } => ({
  description,
  simpleResolvers: true,
});
