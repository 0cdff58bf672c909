import type { MigrationInterface, QueryRunner } from 'typeorm';

export class RunVersions1798050000000 implements MigrationInterface {
  name = 'RunVersions1798050000000';

  async up(runner: QueryRunner): Promise<void> {
    // The default is the task of version 0.1.0, whose servers go on starting runs during a rolling upgrade.
    await runner.query(`
      ALTER TABLE graunt.run
        ADD task text NOT NULL DEFAULT 'chunk',
        ADD successor text REFERENCES graunt.run ON DELETE CASCADE;
      CREATE INDEX ON graunt.run (successor) WHERE successor IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE graunt.run DROP task, DROP successor');
  }
}
