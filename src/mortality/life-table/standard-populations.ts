// The standard populations: each age group's first age and its weight. The last group is open.

export const STANDARD_POPULATIONS = {
  /** Eurostat's European Standard Population of 2013. */
  EUROPE_2013: {
    ages: [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90],
    weights: [
      5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500,
      1500, 1000,
    ],
  },
  /** The World Health Organization's World Standard for 2000-2025. */
  WHO_2000: {
    ages: [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100],
    weights: [
      88569, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484, 37187, 29590, 22092,
      15195, 9097, 4398, 1500, 400, 50,
    ],
  },
  /** The United States' standard of 2000, from the Census Bureau. */
  USA_2000: {
    ages: [0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85],
    weights: [
      13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716, 48454, 38793, 34264,
      31773, 26999, 17842, 15508,
    ],
  },
};

export type StandardPopulation = keyof typeof STANDARD_POPULATIONS;
