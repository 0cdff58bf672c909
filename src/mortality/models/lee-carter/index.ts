// The Lee-Carter family: one model (fit.ts) under four sets of defaults.
//
//   method                  k is adjusted to   years       jump-off  source
//   LEE_CARTER              total deaths       all         fitted    Lee and Carter (1992)
//   LEE_CARTER_UNADJUSTED   nothing            all         fitted
//   LEE_MILLER              life expectancy    from 1950   observed  Lee and Miller (2001)
//   BOOTH_MAINDONALD_SMITH  deaths by age      searched    fitted    Booth, Maindonald and Smith (2002)
import { InputError } from '../../../common/input-error.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { projectTerms } from '../../forecast/term-projection.js';
import type { SingleMethod } from '../method.js';
import { type Adjustment, type FittingPeriod, type JumpOff, UNCERTAINTIES } from '../options.js';
import { fitLeeCarter, type LeeCarterOptions } from './fit.js';

type Variant = SingleMethod<LeeCarterOptions, null, TermParameters>;
const MIN_PERIOD = 20;

const needsExposuresWith = ({ adjust, period }: Pick<LeeCarterOptions, 'adjust' | 'period'>): boolean =>
  adjust === 'TOTAL_DEATHS' || adjust === 'DEATHS_BY_AGE' || period === 'LINEAR';

function variant(
  text: Pick<Variant, 'id' | 'name' | 'summary' | 'citation'>,
  adjust: Adjustment,
  period: FittingPeriod,
  jumpOff: JumpOff,
): Variant {
  return {
    ...text,
    needsExposures: needsExposuresWith({ adjust, period }),
    needsExposuresWith,
    options: { adjust, period, minPeriod: MIN_PERIOD, components: 1 },
    forecastOptions: {
      jumpOff,
      periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' },
      uncertainty: ['INNOVATION', 'DRIFT'],
    },
    uncertainties: [...UNCERTAINTIES],
    checkOptions(options) {
      if (options.period === 'LINEAR' || options.minPeriod === MIN_PERIOD) return;
      throw new InputError(
        `minPeriod has no effect with period: ${options.period}. Leave it out, or use period: LINEAR.`,
      );
    },
    fit: fitLeeCarter,
    estimateDynamics: estimateTermDynamics,
    project: projectTerms,
  };
}

export const LEE_MILLER = variant(
  {
    id: 'LEE_MILLER',
    name: 'Lee-Miller',
    summary:
      'Lee-Carter on the years since 1950, matched to life expectancy, and started from the last observed rates.',
    citation: 'Lee and Miller (2001)',
  },
  'LIFE_EXPECTANCY',
  'SINCE_1950',
  'OBSERVED',
);

export const LEE_CARTER_METHODS: Variant[] = [
  variant(
    {
      id: 'LEE_CARTER',
      name: 'Lee-Carter',
      summary:
        'The classic: one index of the level of mortality, to which each age responds by its own amount, matched to total deaths.',
      citation: 'Lee and Carter (1992)',
    },
    'TOTAL_DEATHS',
    'ALL',
    'FITTED',
  ),
  variant(
    {
      id: 'LEE_CARTER_UNADJUSTED',
      name: 'Lee-Carter, unadjusted',
      summary: 'Lee-Carter with its index as the decomposition gives it. Needs rates only.',
      citation: 'Lee and Carter (1992)',
    },
    'NONE',
    'ALL',
    'FITTED',
  ),
  LEE_MILLER,
  variant(
    {
      id: 'BOOTH_MAINDONALD_SMITH',
      name: 'Booth-Maindonald-Smith',
      summary:
        'Lee-Carter on the recent years in which the decline has been steadiest, matched to deaths by age.',
      citation: 'Booth, Maindonald and Smith (2002)',
    },
    'DEATHS_BY_AGE',
    'LINEAR',
    'FITTED',
  ),
];
