// The Graunt processes that use the database, as pg_stat_activity shows their sessions.
import type pg from 'pg';

export interface GrauntProcess {
  /** The name of the jobs that it makes and takes. */
  task: string;
  /** Its threads for runs. */
  threads: number;
}

export const processLabel = ({ task, threads }: GrauntProcess): string => `graunt ${task} threads=${threads}`;

/** Version 0.1.0 has no label, and is known by its heartbeat. Its threads are unknown. */
export async function listProcesses(
  client: pg.ClientBase,
): Promise<{ task: string; threads: number | null }[]> {
  const { rows } = await client.query<{ task: string; threads: number | null }>(
    `SELECT coalesce(label[1], 'chunk') AS task, label[2]::int AS threads
     FROM pg_stat_activity, regexp_match(application_name, '^graunt (\\S+) threads=(\\d{1,4})$') AS label
     WHERE datname = current_database() AND (label IS NOT NULL OR query = 'SELECT true AS answer')`,
  );
  return rows;
}
