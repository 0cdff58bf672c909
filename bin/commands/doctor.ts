import { Command } from 'commander';
import { settingsFindings } from '../doctor/settings.js';
import { addAllSettings } from '../settings.js';
import { print } from './terminal.js';

async function examine(options: Record<string, unknown>): Promise<void> {
  const { settings, findings } = settingsFindings(options, process.env);
  if (settings) {
    const { databaseFindings } = await import('../doctor/database.js');
    findings.push(...(await databaseFindings(settings)));
  }
  for (const { status, topic, text } of findings)
    await print(`${status.padEnd(8)} ${topic.padEnd(12)} ${text}\n`);
  if (findings.some(({ status }) => status === 'problem')) process.exitCode = 1;
}

export const doctorCommand = addAllSettings(new Command('doctor'))
  .description(
    'check the settings, the database, its space and its workers, and say what to do; changes nothing',
  )
  .action(examine);
