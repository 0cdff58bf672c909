// Every warning that Graunt gives. A code that is not listed here does not compile.

/** From the mildest to the gravest. */
export const SEVERITIES = ['NOTE', 'CAUTION', 'SEVERE'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const WARNING_CODES = {
  // Importing
  AGE_GROUPS_ASSUMED: ['NOTE', 'The ages were read as the first ages of wider groups.'],
  AGES_DOUBTFUL: ['CAUTION', 'The ages are those reached by the end of the year, not those at death.'],
  AGES_DROPPED: [
    'CAUTION',
    'Ages that some of the tables, or of the pooled populations, lack were left out.',
  ],
  AGES_POOLED: [
    'NOTE',
    'Ages were added up into the groups that all the tables, or pooled populations, share.',
  ],
  BLOCKS_SKIPPED: ['CAUTION', 'A block of figures in a sheet could not be read, and was left out.'],
  CELLS_SKIPPED: ['NOTE', 'Cells that hold a mark in place of a figure were read as missing.'],
  COLUMNS_SKIPPED: ['NOTE', 'A column or a quantity was not used.'],
  COUNTRY_ASSUMED: ['NOTE', "The country's code was inferred."],
  COUNTRY_DOUBTFUL: ['CAUTION', "A file's name and its title give different countries."],
  DASHES_ASSUMED: ['NOTE', 'A dash was read as zero or as missing.'],
  DEATHS_DERIVED: ['NOTE', 'Deaths were computed as rate times exposure.'],
  DUPLICATES_SKIPPED: ['NOTE', 'Figures that are given twice were counted once.'],
  ENCODING_ASSUMED: ['NOTE', 'A file is not UTF-8, and was read as Windows-1252.'],
  EXPOSURES_DERIVED: ['NOTE', 'Exposures were computed from counts of the population.'],
  FIGURES_SCALED: ['NOTE', 'Figures were converted from a unit, such as thousands or rates per 100,000.'],
  FILES_SKIPPED: ['NOTE', 'A file was not used.'],
  IMPLAUSIBLE_LIFE_EXPECTANCY: [
    'SEVERE',
    'The imported figures give a life expectancy that is hard to believe.',
  ],
  NUMBERS_ASSUMED: ['CAUTION', 'A comma or a point in numbers could be read in two ways.'],
  PERIODS_CENTRED: ['NOTE', 'Each period of several years stands at its middle year.'],
  POPULATION_AS_EXPOSURE: ['CAUTION', "A population with no date was taken as the year's exposure."],
  POPULATIONS_SKIPPED: ['CAUTION', 'A population lacks the figures for death rates, and was not imported.'],
  QUANTITY_DOUBTFUL: ['CAUTION', 'The quantity that was given differs from what the file says.'],
  RATES_DERIVED: ['NOTE', 'Death rates were computed from probabilities of dying, or from survivors.'],
  RATES_DOUBTFUL: ['CAUTION', 'Some rates are hard to believe, and were kept.'],
  ROWS_MISSING: ['CAUTION', 'Some ages have no row in some years.'],
  ROWS_SKIPPED: ['NOTE', 'Some rows were not used.'],
  SEX_ASSUMED: ['CAUTION', 'A file names no sex, so one was assumed.'],
  SEX_NOT_STORED: ['SEVERE', 'A file has figures for a sex, and no such population was stored.'],
  SEX_OVERRIDDEN: ['CAUTION', "The sex that was asked for replaced the file's own."],
  TOTALS_SKIPPED: ['NOTE', 'Totals over ages were left out.'],
  UNKNOWN_AGES_SKIPPED: ['CAUTION', 'Figures for people of unknown age were left out.'],
  YEAR_ASSUMED: ['NOTE', 'The year was taken from a title, or from the name of a sheet or file.'],
  YEARS_DROPPED: ['NOTE', 'First or last years that lack a quantity were left out.'],

  // Downloading
  COUNTRIES_LEFT_ALONE: ['NOTE', "A download skipped countries that hold another source's data."],
  COUNTS_ROUNDED: ['CAUTION', 'Counts are rounded to whole people, which hides deaths in a tiny population.'],
  FIGURES_MODELLED: ['NOTE', "The UN's figures for many countries are modelled, not counted."],

  // Storing
  COUNTRY_RENAMED: ['NOTE', "The import changed a country's name."],
  SOURCE_CHANGED: ['NOTE', 'The new revision has another source than the last one.'],
  SOURCE_NOT_UPDATED: ['NOTE', 'The figures are unchanged, so their credit stays as it was.'],
  TOTAL_NOT_UPDATED: ['CAUTION', 'A sex was imported again, and the stored total is still the old one.'],
  YEARS_NOT_KEPT: ['CAUTION', 'The new revision lacks years that the last one had.'],

  // Series and life tables
  AGES_CLAMPED: ['NOTE', 'The ages were cut to those of the data.'],
  AGES_DIFFER: ['CAUTION', "A row's figure is for other ages than most rows of its comparison."],
  AGES_SPLIT: ['NOTE', 'Age groups were split into single ages.'],
  CLOSING_WIDENED: ['NOTE', 'Too few old ages have deaths, so the law was fitted to younger ones too.'],
  EXCLUDED_YEARS_OUTSIDE: ['NOTE', '`excludeYears` names years outside the series.'],
  FEW_DEATHS: ['CAUTION', 'A figure rests on fewer than 100 deaths.'],
  INFANTS_NOT_APART: ['CAUTION', 'The split of a first group such as 0-4 cannot find the rate of infants.'],
  MODE_IN_OPEN_GROUP: ['SEVERE', 'Deaths peak in the open group, so the modal age is only its first age.'],
  MOSTLY_EXTRAPOLATED: ['SEVERE', 'Most of a life table lies beyond the ages of the data.'],
  MUCH_EXTRAPOLATED: ['CAUTION', 'The data end before age 85, and over a fifth of deaths lie beyond them.'],
  NOT_CLOSED: ['CAUTION', 'In some years too few ages have deaths to fit the law.'],
  NOT_FILLED: ['CAUTION', 'There are no deaths from which to fill some rates.'],
  NOT_SMOOTHED: ['CAUTION', 'Some years have too few deaths to smooth.'],
  OLD_AGES_CLOSED: ['NOTE', "The oldest ages' rates are those of a fitted law."],
  OLDEST_AGES_MISSING: ['NOTE', 'The open group was pooled without its oldest ages, which have no data.'],
  OLDEST_ROWS_UNSURE: ['NOTE', "A life table's last rows rest on fewer than 20 deaths."],
  OPEN_GROUP_NOT_SPLIT: ['CAUTION', 'In some years the open group has too few deaths to be split.'],
  OPEN_GROUP_UNSURE: ['CAUTION', 'Chance in the open group may move life expectancy by over half a year.'],
  OPEN_GROUP_WIDE: [
    'CAUTION',
    'Over a third reach an open group that begins before 100; in a forecast, over half.',
  ],
  OTHER_POPULATION_CUT: [
    'NOTE',
    "In a decomposition, the other population was cut to this series' years or ages.",
  ],
  OUTLIERS_DROPPED: ['NOTE', 'Rates that look like mistakes were treated as missing.'],
  PEOPLE_COUNTED_TWICE: ['SEVERE', 'The series of an older id pools populations that overlap.'],
  RATES_BRIDGED: ['NOTE', 'A life table took a missing rate from the neighbouring ages.'],
  RATES_FILLED: ['NOTE', 'Zero or missing rates were replaced.'],
  RATES_SMOOTHED: ['NOTE', 'The rates were smoothed.'],
  SHOCKS_EXCLUDED: ['NOTE', 'The shock years were excluded, as asked.'],
  SMOOTHED_OVER_GAPS: ['NOTE', 'The smoother supplied rates that were missing.'],
  SMOOTHED_WITH_ZEROS: ['NOTE', 'The smoother met rates of zero, which have no logarithm.'],
  SPREAD_IN_OPEN_GROUP: [
    'SEVERE',
    'Over a third die in the open group, so the spread of lifespans is unknown.',
  ],
  TABLE_EXTENDED: ['NOTE', 'The last age is not an open group, so life tables are carried on to 110+.'],
  VERY_FEW_DEATHS: ['SEVERE', 'A figure rests on fewer than 20 deaths.'],
  WITHIN_OPEN_GROUP: ['CAUTION', "A figure lies within the data's open group, which a law has split."],
  YEARS_CLAMPED: ['NOTE', 'The years were cut to those of the data.'],
  YEARS_MISSING: ['NOTE', 'Some years have no data.'],
  YEARS_POOLED: ['NOTE', 'Each year was added to its neighbours, as asked.'],

  // Models
  ADJUSTMENT_NOT_MET: ['CAUTION', "In some years no value of the index meets the adjustment's target."],
  ADJUSTMENT_STRAINED: ['CAUTION', 'The adjustment moved the index far from the fit.'],
  AGES_TOO_YOUNG: ['CAUTION', 'A model made for old ages was fitted to young ones.'],
  AGES_WEIGHTED: ['NOTE', 'Many ages have no deaths, so a functional model weighs the ages by their deaths.'],
  AGES_WITHOUT_DATA: ['CAUTION', 'Some ages have no data that the fit can use.'],
  COMPONENTS_REDUCED: ['NOTE', 'The data allow fewer components than were asked for.'],
  DEATHS_ASSUMED: ['NOTE', 'An age, year or cohort has no deaths, so the fit assumed a fraction of one.'],
  GROUP_CUT: ['NOTE', 'A group was cut to the years and ages that its members share.'],
  INFANTS_APART: ['NOTE', 'Age 0 was smoothed apart from the other ages.'],
  LONG_HISTORY: ['CAUTION', 'No `from` was given, and the model is fitted to more than 80 years.'],
  NOT_CONVERGED: ['CAUTION', 'The fit did not converge.'],
  NOT_FITTED: ['SEVERE', 'The group was fitted without this population, which has no usable data.'],
  OPEN_GROUP_FITTED: [
    'CAUTION',
    'A formula in age takes the open group for its first age, which distorts the fit.',
  ],
  OUTLIER_YEARS: ['NOTE', 'A robust fit left out years that are unlike the others.'],
  PERIOD_NOT_SEARCHED: ['NOTE', 'There are too few years to search for the best fitting period.'],
  PIVOT_IMPLAUSIBLE: ['CAUTION', 'The estimated pivot lies far outside the ages.'],
  POPULATIONS_LEFT_OUT: [
    'NOTE',
    'A group does without populations that would cut its years or ages, or that have too few years or deaths.',
  ],
  SHOCK_YEARS_LEFT_OUT: ['NOTE', 'The trend was fitted without the years of a shock.'],
  SURVIVORS_ASSUMED: ['NOTE', 'Some cells have more deaths than people at risk, which the fit limited.'],
  WEIGHTS_NOT_TESTED: ['NOTE', "There are too few years to learn the ensemble's weights from past errors."],
  YEARS_WITHOUT_DEATHS: [
    'CAUTION',
    'Some years have too few deaths, and were left out or given a fraction of one.',
  ],

  // Forecasts
  FORECAST_RUNS_AWAY: ['CAUTION', 'At some ages rates triple, or fall by over 10% a year for decades.'],
  IMPLAUSIBLE_RATES: ['SEVERE', 'The forecast reaches death rates that no population could have.'],
  INDEX_FALLBACK: ['NOTE', 'An index could not follow the process asked for, and follows a simpler one.'],
  INTERVALS_KEPT_WIDE: [
    'NOTE',
    'The deaths look modelled or smoothed, so their small past errors were not trusted.',
  ],
  INTERVALS_NOT_CALIBRATED: ['CAUTION', 'There are too few past errors to set the width of the intervals.'],
  INTERVALS_TOO_NARROW: ['CAUTION', 'The interval of life expectancy is far narrower than past errors.'],
  INTERVALS_TOO_WIDE: ['CAUTION', 'The intervals are too wide to say anything.'],
  JUMP_OFF_FILLED: ['NOTE', 'A zero or missing rate of the last year was replaced to start the forecast.'],
  SHOCK_AT_JUMP_OFF: ['CAUTION', 'The forecast starts from a shock, or takes its drift from one.'],
  OPEN_GROUP_DOMINATES: ['SEVERE', 'Over three quarters come to reach an open group that begins before 100.'],
  OUTSIDE_OWN_INTERVAL: ['SEVERE', 'The central life expectancy lies outside its own 80% interval.'],
  STEP_AT_JUMP_OFF: [
    'CAUTION',
    'The first life expectancy lies about a year or more from the last three observed.',
  ],
  TREND_DOUBTFUL: ['CAUTION', 'Life expectancy gains about 0.3 years a year or more, or loses a year.'],
  TREND_IMPLAUSIBLE: ['SEVERE', 'Life expectancy gains about 0.4 years a year or more, or loses four years.'],
} as const satisfies Record<string, readonly [severity: Severity, meaning: string]>;

export type WarningCode = keyof typeof WARNING_CODES;

export const severityOf = (code: WarningCode): Severity => WARNING_CODES[code][0];
