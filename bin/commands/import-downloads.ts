// The part of `graunt import` that fetches data from the UN, Eurostat and the HMD.
import { join } from 'node:path';
import { Option } from 'commander';
import { InputError } from '../../src/common/input-error.js';
import { withSuffix } from '../../src/common/places/identify.js';
import { checkedCode } from '../../src/import/countries.js';
import type { DownloadOptions, Selection } from '../../src/import/download/types.js';
import type { UnPaths } from '../../src/import/download/un.js';
import type { InputFile, Reading } from '../../src/import/types.js';
import type { DownloadRule } from '../../src/store/other-sources.js';
import { fileError } from './file-error.js';
import { findFiles } from './import-files.js';
import { LAYOUT_FLAGS } from './import-layout.js';
import type { ProgressBar } from './terminal.js';

/** A flag with optional values is `true` when it is given without any. */
type Codes = string[] | true;

export interface DownloadFlags extends Record<string, unknown> {
  un?: Codes;
  eurostat?: Codes;
  hmd?: string[];
  groups?: boolean;
  refresh?: boolean;
  replace?: boolean;
  suffix?: string;
}

/** Flags that say how to read a file. The UN's and Eurostat's downloads need none, and keep their credit. */
const FILE_FLAGS = [
  'country',
  'name',
  'sex',
  'stratum',
  'source',
  'quantity',
  ...LAYOUT_FLAGS.map((flag) => flag.attributeName()),
];

export const DOWNLOAD_FLAGS = [
  new Option('--un [codes...]', "download the UN's estimates for these countries, or for all 237").conflicts([
    'eurostat',
    'hmd',
    ...FILE_FLAGS,
  ]),
  new Option('--eurostat [codes...]', "download Eurostat's counts for these countries, or for all").conflicts(
    ['hmd', ...FILE_FLAGS],
  ),
  new Option('--hmd <codes...>', 'download these countries from the HMD, as HMD_USER with HMD_PASSWORD'),
  new Option('--groups', 'with --un or --eurostat: also import groups of countries, such as World'),
  new Option('--refresh', 'with --un or --eurostat: download again what an earlier try has kept'),
  new Option('--replace', "let a download replace another source's data"),
  new Option('--suffix <text>', 'add this to every code, to keep two sources side by side: _UN gives DNK_UN'),
];

const splitCodes = (codes: Codes | undefined): string[] =>
  Array.isArray(codes)
    ? codes.flatMap((each) =>
        each
          .split(',')
          .map((code) => code.trim())
          .filter(Boolean),
      )
    : [];

/** `--un a.csv.gz b.csv.gz` hands the paths to the flag. */
const isPath = (text: string): boolean => /^[./]|\.(csv|gz)$/i.test(text);

export function downloadRule({
  un,
  eurostat,
  hmd,
  replace = false,
}: DownloadFlags): DownloadRule | undefined {
  const publisher = un ? 'UN' : eurostat ? 'EUROSTAT' : hmd && 'HMD';
  return publisher && { publisher, replace };
}

/** Refuses a mistake before anything is downloaded. */
export function checkDownloadFlags(paths: string[], flags: DownloadFlags): void {
  const stray = (['groups', 'refresh'] as const).find((name) => flags[name]);
  if (stray && !flags.un && !flags.eurostat) throw new InputError(`--${stray} goes with --un or --eurostat.`);
  if (flags.eurostat && paths.length > 0) {
    throw new InputError("--eurostat takes no files. To import Eurostat's files from disk, leave it out.");
  }
  if (flags.suffix !== undefined && !/^[_.-]?[A-Za-z0-9][\w.-]{0,18}$/.test(flags.suffix)) {
    throw new InputError(
      `--suffix is ${JSON.stringify(flags.suffix)}. Give up to 20 letters, digits, "_", "-" and ".", as in _UN.`,
    );
  }
}

export function applySuffix<Read extends Reading>(reading: Read, suffix: string | undefined): Read {
  if (suffix === undefined) return reading;
  const populations = reading.populations.map((each) => {
    const { code, name } = withSuffix(each.country, each.name ?? each.country, suffix.toUpperCase());
    return { ...each, country: checkedCode(code), name };
  });
  return { ...reading, populations };
}

export async function downloadHmdFiles(codes: string[], progress: ProgressBar): Promise<InputFile[]> {
  const { downloadHmd, hmdAccount } = await import('../../src/import/download/hmd.js');
  const account = hmdAccount(process.env);
  // The embedded Postgres would inherit it, and may outlive this command.
  delete process.env.HMD_PASSWORD;
  return downloadHmd(splitCodes(codes), account, progress.stage('Downloading'));
}

/** The UN's two files, if `paths` lead to those and to nothing else. */
async function findUnFiles(paths: string[]): Promise<UnPaths | undefined> {
  const names = findFiles(paths, {}).files.map(({ name }) => name);
  if (names.length !== 2) return undefined;
  const { unQuantityOf } = await import('../../src/import/download/un-file.js');
  const quantities = await Promise.all(
    names.map((name) => unQuantityOf(name).catch((error: unknown) => Promise.reject(fileError(name, error)))),
  );
  const [deaths, exposures] = [names[quantities.indexOf('deaths')], names[quantities.indexOf('exposures')]];
  return deaths && exposures ? { deaths, exposures } : undefined;
}

async function readUnFromDisk(
  paths: string[],
  selection: Selection,
  isAskedFor: boolean,
  progress: ProgressBar,
): Promise<Reading | undefined> {
  const found = await findUnFiles(paths);
  if (!found && !isAskedFor) return undefined;
  const { readUnFiles, UN_FILE_NAMES } = await import('../../src/import/download/un.js');
  if (found) return readUnFiles(found, selection, (label) => progress.stage(label));
  throw new InputError(
    `With --un, give no files, or these two and no others: ${Object.values(UN_FILE_NAMES).join(' and ')}.`,
  );
}

async function downloadOptions(
  address: string | undefined,
  dataDir: string,
  { refresh }: DownloadFlags,
  progress: ProgressBar,
): Promise<DownloadOptions> {
  const { DownloadCache } = await import('../../src/import/download/cache.js');
  return {
    address,
    cache: new DownloadCache(join(dataDir, 'downloads'), refresh),
    stage: (label) => progress.stage(label),
    onRetry(message) {
      progress.clear();
      console.warn(message);
    },
  };
}

/** The UN's or Eurostat's data. Undefined where the command is about other files, which the general importer reads. */
export async function readPublished(
  paths: string[],
  flags: DownloadFlags,
  dataDir: string,
  progress: ProgressBar,
): Promise<Reading | undefined> {
  const given = splitCodes(flags.un ?? flags.eurostat);
  const groups = flags.groups ?? false;
  if (flags.eurostat) {
    const { downloadEurostat } = await import('../../src/import/download/eurostat.js');
    return downloadEurostat(
      { codes: given, groups },
      await downloadOptions(process.env.EUROSTAT_URL, dataDir, flags, progress),
    );
  }
  if (flags.hmd || FILE_FLAGS.some((name) => flags[name] !== undefined)) return undefined;

  const selection = { codes: given.filter((text) => !isPath(text)), groups };
  const files = [...paths, ...given.filter(isPath)];
  if (files.length > 0) return readUnFromDisk(files, selection, flags.un !== undefined, progress);
  const { downloadUn } = await import('../../src/import/download/un.js');
  return downloadUn(selection, await downloadOptions(process.env.UN_URL, dataDir, flags, progress));
}
