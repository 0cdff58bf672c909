// What to know about the UN's figures. The import says it once, and every series made from them repeats it.
import type { Surface } from '../../mortality/population.js';
import type { Warning } from '../../mortality/warnings.js';

/** With this share of ages at zero, rounding overstates life expectancy by about half a year; with half, by one to two. */
const ROUNDED_AWAY_SHARE = 0.25;

const MODELLED_WARNING: Warning = {
  code: 'FIGURES_MODELLED',
  message:
    "These are the UN's estimates. For many countries they are modelled from surveys and censuses, not counted, and are smoother than real deaths. Prefer registered deaths where a country has them.",
};

/** Whether the last year has many ages whose expected deaths, being under a half, were published as none. */
function losesDeathsToRounding(deaths: Surface | null): boolean {
  const last = deaths?.at(-1) ?? new Float64Array();
  return last.filter((count) => count === 0).length > ROUNDED_AWAY_SHARE * last.length;
}

const roundingWarning = (subjects: string[]): Warning => ({
  code: 'COUNTS_ROUNDED',
  message: `${subjects.join(', ')}: the UN rounds to whole people, which leaves many ages of so small a population with no deaths. Life expectancy from these counts is too high, by up to several years in the smallest. Both sexes together lose less.`,
});

/** `subject` is what a warning calls the data: a country's code, or a population's id. */
export function unWarnings(populations: { subject: string; deaths: Surface | null }[]): Warning[] {
  const small = new Set(
    populations.filter(({ deaths }) => losesDeathsToRounding(deaths)).map(({ subject }) => subject),
  );
  return small.size === 0 ? [MODELLED_WARNING] : [MODELLED_WARNING, roundingWarning([...small].sort())];
}
