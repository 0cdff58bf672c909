import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { AgeGroup } from '../mortality/ages.js';
import type { Sex } from '../mortality/population.js';

/**
 * The table has one row. Every change to the data locks it and raises `version`, which tells servers to read the
 * catalog again. `deletions` counts deleted countries, and tells them to drop cached numbers too.
 */
@Entity('catalog_state')
export class CatalogStateRow {
  @PrimaryColumn('boolean') id!: boolean;
  @Column('integer') version!: number;
  @Column('integer') deletions!: number;
}

@Entity('country')
export class CountryRow {
  @PrimaryColumn('text') code!: string;
  @Column('text') name!: string;
}

@Entity('population')
export class PopulationRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') country!: string;
  @Column('text') sex!: Sex;
  @Column('text', { nullable: true }) stratum!: string | null;
}

/** One import of one population. It is never updated. surfaces.ts has the layout of the three binary columns. */
@Entity('revision')
export class RevisionRow {
  @PrimaryColumn('text') population!: string;
  @PrimaryColumn('integer') number!: number;
  @Column('integer', { name: 'catalog_version' }) catalogVersion!: number;
  @Column('timestamptz', { name: 'imported_at' }) importedAt!: Date;
  @Column('text') source!: string;
  @Column('text') checksum!: string;
  @Column('boolean', { name: 'is_sum_of_sexes' }) isSumOfSexes!: boolean;
  @Column('integer', { name: 'first_year' }) firstYear!: number;
  @Column('integer', { name: 'last_year' }) lastYear!: number;
  @Column('jsonb') ages!: AgeGroup[];
  @Column('boolean', { name: 'has_exposures' }) hasExposures!: boolean;
  @Column('bytea', { nullable: true, select: false }) deaths!: Buffer | null;
  @Column('bytea', { nullable: true, select: false }) exposures!: Buffer | null;
  @Column('bytea', { nullable: true, select: false }) rates!: Buffer | null;
}
