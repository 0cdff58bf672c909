import { Command } from 'commander';
import { adminTokenFile } from '../admin-token.js';
import { addAllSettings, readSettings } from '../settings.js';
import { stopSignal } from '../signals.js';

async function serve(options: Record<string, unknown>): Promise<void> {
  const settings = readSettings(options);
  const stopped = stopSignal();
  const { startServer } = await import('../start.js');
  const { origin, close } = await startServer(settings);
  console.log(
    [
      'Graunt is ready.',
      `  Dashboard     ${origin}/`,
      `  GraphQL       ${origin}/graphql  (open it in a browser for GraphiQL)`,
      `  WebSocket     ${origin.replace('http', 'ws')}/graphql`,
      `  Admin token   ${settings.adminToken ? 'as you set it' : `in ${adminTokenFile(settings.dataDir)}`}`,
      '  More data     "graunt import --un" adds every country of the world',
    ].join('\n'),
  );
  await stopped;
  await close();
}

export const serveCommand = addAllSettings(new Command('serve').description('start the server')).action(
  serve,
);
