// Every setting, as a flag and as a variable.
import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type LimitName, LIMITS, type Limits } from '../src/engine/limits.js';
import { InputError } from '../src/common/input-error.js';

const count = (low: number, high: number) =>
  z.coerce.string().regex(/^\d+$/).transform(Number).pipe(z.number().min(low).max(high));

/** From a flag or a variable, it is separated by commas. */
const list = (item: z.ZodType<string, string>) =>
  z
    .union([z.array(z.string()), z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean))])
    .pipe(z.array(z.union([z.literal('*'), item])))
    .default([]);

const origin = z
  .string()
  .regex(/^[a-z][\w+.-]*:\/\/[^/?#@*]+\/?$/i)
  .refine((text) => URL.canParse(text))
  .transform((text) => `${new URL(text).protocol}//${new URL(text).host}`);
const token = z.string().regex(/^[!-~]+$/);

/** A setting's flag is its name in lower case with dashes. A secret's value is never repeated in a message. */
const SETTINGS = {
  port: {
    variable: 'PORT',
    help: 'the port to listen on',
    expects: 'a whole number from 0 to 65535',
    type: count(0, 65535).default(4000),
  },
  host: {
    variable: 'HOST',
    help: 'the address to listen on',
    expects: 'a host name or an IP address',
    type: z
      .string()
      .regex(/^[\w.:%-]+$/)
      .default('127.0.0.1'),
  },
  databaseUrl: {
    variable: 'DATABASE_URL',
    help: 'your own Postgres, 15 or later, in place of the embedded one',
    expects: 'an address like postgres://user:password@host:5432/database',
    type: z
      .string()
      .regex(/^postgres(ql)?:\/\//)
      .optional(),
    isSecret: true,
  },
  dataDir: {
    variable: 'GRAUNT_DATA_DIR',
    help: 'the folder of the embedded Postgres and the token',
    expects: 'a folder',
    type: z.string().default('.graunt'),
  },
  sample: {
    variable: 'GRAUNT_SAMPLE',
    help: 'whether a new database gets the sample data',
    expects: 'true or false',
    type: z.union([z.boolean(), z.stringbool()]).default(true),
  },
  adminToken: {
    variable: 'GRAUNT_ADMIN_TOKEN',
    help: 'the token that mutations need; if unset, one is made and kept in the data folder',
    expects: 'letters, digits and punctuation, with no spaces',
    type: token.optional(),
    isSecret: true,
  },
  readToken: {
    variable: 'GRAUNT_READ_TOKEN',
    help: 'a token that every query and subscription needs; if unset, anyone may read',
    expects: 'letters, digits and punctuation, with no spaces',
    type: token.optional(),
    isSecret: true,
  },
  corsOrigins: {
    variable: 'GRAUNT_CORS_ORIGINS',
    help: 'the sites whose pages may call the server, beside localhost',
    expects: 'origins like https://portal.example.org, separated by commas, or *',
    type: list(origin),
  },
  allowedHosts: {
    variable: 'GRAUNT_ALLOWED_HOSTS',
    help: 'the names by which the server may be called, beside localhost',
    expects: 'names like api.example.org, with no port, separated by commas, or *',
    type: list(
      z
        .string()
        .regex(/^[\w.-]+$/)
        .toLowerCase(),
    ),
  },
  trustedProxies: {
    variable: 'GRAUNT_TRUSTED_PROXIES',
    help: 'how many proxies stand in front and add to X-Forwarded-For',
    expects: 'a whole number from 0 to 10',
    type: count(0, 10).default(0),
  },
  cacheSeconds: {
    variable: 'GRAUNT_CACHE_SECONDS',
    help: 'how long a CDN may serve a public answer without asking again',
    expects: 'a whole number from 0 to 31536000',
    type: count(0, 31_536_000).default(0),
  },
  threads: {
    variable: 'GRAUNT_THREADS',
    help: 'how many threads work on long runs; 0 leaves them to other processes',
    expects: 'a whole number from 0 to 256',
    type: count(0, 256).default(Math.min(8, availableParallelism())),
  },
  logLevel: {
    variable: 'GRAUNT_LOG_LEVEL',
    help: 'how much is logged',
    expects: 'debug, info, warn, error or silent',
    type: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  },
};

export type SettingName = keyof typeof SETTINGS;
export type Settings = { [Name in SettingName]: z.output<(typeof SETTINGS)[Name]['type']> } & {
  limits: Limits;
};

interface Setting {
  variable: string;
  help: string;
  expects: string;
  type: z.ZodType;
  isSecret?: boolean;
}

const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];
const optionNameOf = (limit: LimitName): string => `max${limit[0].toUpperCase()}${limit.slice(1)}`;
const flagOf = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function limitSetting(limit: LimitName): Setting {
  const { variable, counts, defaultValue } = LIMITS[limit];
  const type = count(1, Number.MAX_SAFE_INTEGER).default(defaultValue);
  return { variable, help: `the most ${counts}`, expects: 'a whole number above 0', type };
}

function optionOf(name: string, { variable, help, type }: Setting): Option {
  const standard = type.parse(undefined);
  const value = typeof standard === 'boolean' ? '[true|false]' : '<value>';
  return new Option(
    `${flagOf(name)} ${value}`,
    String(standard ?? '') === '' ? help : `${help} (default: ${standard})`,
  ).env(variable);
}

/** Gives a command the flags, and with them the variables, of these settings and limits. */
export function addSettings(command: Command, names: SettingName[], limits: LimitName[] = []): Command {
  for (const name of names) command.addOption(optionOf(name, SETTINGS[name]));
  for (const limit of limits) command.addOption(optionOf(optionNameOf(limit), limitSetting(limit)));
  return command;
}

export const addAllSettings = (command: Command): Command =>
  addSettings(command, Object.keys(SETTINGS) as SettingName[], LIMIT_NAMES);

function read(
  given: Record<string, unknown>,
  name: string,
  { variable, expects, type, isSecret }: Setting,
): unknown {
  // An empty variable counts as unset.
  const parsed = type.safeParse(given[name] === '' ? undefined : given[name]);
  if (parsed.success) return parsed.data;
  const found = isSecret ? 'is not valid' : `is ${JSON.stringify(given[name])}`;
  throw new InputError(`${variable} (${flagOf(name)}) ${found}. Give ${expects}.`);
}

/** Checks a command's options, and fills in the defaults. */
export function readSettings(given: Record<string, unknown>): Settings {
  const settings = Object.entries(SETTINGS).map(([name, setting]) => [name, read(given, name, setting)]);
  const limits = LIMIT_NAMES.map((limit) => [limit, read(given, optionNameOf(limit), limitSetting(limit))]);
  return { ...Object.fromEntries(settings), limits: Object.fromEntries(limits) } as Settings;
}

const ALL_SETTINGS: [name: string, setting: Setting][] = [
  ...Object.entries(SETTINGS),
  ...LIMIT_NAMES.map((limit): [string, Setting] => [optionNameOf(limit), limitSetting(limit)]),
];

export const VARIABLES = ALL_SETTINGS.map(([, { variable }]) => variable);

/** The message for each option that is not valid. `readSettings` stops at the first. */
export function settingErrors(given: Record<string, unknown>): string[] {
  return ALL_SETTINGS.flatMap(([name, setting]) => {
    try {
      read(given, name, setting);
      return [];
    } catch (error) {
      return [(error as InputError).message];
    }
  });
}
