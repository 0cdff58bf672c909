import { Command } from 'commander';
import { InputError } from '../../src/common/input-error.js';
import { addSettings, readSettings } from '../settings.js';
import { stopSignal } from '../signals.js';

async function work(options: Record<string, unknown>): Promise<void> {
  const settings = readSettings(options);
  const { threads } = settings;
  if (threads === 0) throw new InputError('GRAUNT_THREADS (--threads) is 0. Give a worker at least 1.');
  const stopped = stopSignal();
  const { startEngine } = await import('../start.js');
  const { close } = await startEngine(settings, 0);
  console.log(`The Graunt worker is ready, with ${threads} ${threads === 1 ? 'thread' : 'threads'}.`);
  await stopped;
  await close();
}

export const workerCommand = addSettings(
  new Command('worker'),
  ['databaseUrl', 'dataDir', 'threads', 'logLevel'],
  ['horizon', 'computationSeconds', 'threadMegabytes', 'unheardSeconds'],
)
  .description('work on the simulations and validations of every server that shares the database')
  .action(work);
