import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { collectGarbage, isLargeUpload, releaseUpload } from '../src/engine/uploads.js';
import type { InputFile } from '../src/import/types.js';
import { InputError } from '../src/common/input-error.js';
import type { Context } from '../src/server/context.js';
import { saveImport } from '../src/store/save-import.js';
import { type FileInput, ImportInput, ImportReportType } from '../schema/import.js';
import { about } from '../schema/words.js';

/** In memory that the reading thread shares, so that a large upload is not copied to it. */
function sharedBytes(text: string, encoding: 'utf8' | 'base64'): Uint8Array {
  const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(text, encoding)));
  return bytes.subarray(0, bytes.write(text, encoding));
}

function bytesOf({ name, text, base64 }: FileInput): Uint8Array {
  if (typeof text === 'string' && typeof base64 !== 'string') return sharedBytes(text, 'utf8');
  if (typeof text === 'string' || typeof base64 !== 'string')
    throw new InputError(`${name}: give either text or base64.`);
  // Node's decoder passes over what it cannot read, which would turn a damaged file into a wrong one.
  if (/[^\w+/=\s-]/.test(base64)) {
    throw new InputError(
      `${name}: base64 holds characters that Base64 has not. Encode the file's bytes, with no prefix, or send it as text.`,
    );
  }
  return sharedBytes(base64, 'base64');
}

@Resolver()
export class ImportResolver {
  @Mutation(
    () => ImportReportType,
    about('Imports all the files, or none. The same values again change nothing. Needs the admin token.'),
  )
  async importData(
    @Ctx() context: Context,
    @Arg('input', () => ImportInput, about('The files.')) input: ImportInput,
  ): Promise<ImportReportType> {
    context.requireAdmin();
    const { engine, client } = context;
    // Without the request's signal: an import that has been received is finished even if its client goes.
    const calculator = engine.calculator('interactive', client.key);
    const files = input.files.map((file): InputFile => ({
      name: file.name,
      bytes: bytesOf(file),
      quantity: file.quantity ?? undefined,
      layout: file.layout ?? undefined,
    }));
    if (isLargeUpload(files)) collectGarbage();
    const overrides = {
      country: input.country ?? undefined,
      name: input.name ?? undefined,
      sex: input.sex ?? undefined,
      stratum: input.stratum ?? undefined,
      source: input.source ?? undefined,
    };
    const reading = await calculator.threads.run('readUpload', files, overrides, {
      maxUnpackedBytes: engine.limits.unpackedBytes,
    });
    releaseUpload(files);
    const { merge, dryRun } = input;
    const report = await saveImport(engine.database.source, reading, {
      merge,
      dryRun,
      source: overrides.source,
    });
    // A later mutation of the same request must see these data.
    await context.refreshCatalog();
    const populations = report.populations.map((each) => ({ ...each, populationId: each.id }));
    return { ...report, populations, readings: reading.readings };
  }
}
