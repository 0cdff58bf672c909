import type { ReactNode } from 'react';
import type { Population } from '../state/catalog.js';
import {
  BASES,
  DEFAULT_INTEREST_PERCENT,
  type Indicator,
  MEASURES,
  PAYMENTS,
  STANDARDS,
} from '../state/indicator.js';
import { POOLED_YEARS, SEPARATIONS, spanOf, useSelection } from '../state/selection.js';
import { ChoiceField, Group, Switch, Toggle } from './fields.js';
import { NumberField, RangesField } from './typed.js';

export const YEARS = { min: 1000, max: 2999 };
export const AGES = { min: 0, max: 150 };

/** An open group that begins before this age is worth splitting. */
const WIDE_OPEN_GROUP = 95;

/** Shown only where the data have groups, or the address already uses them. */
function AgeGroupControls({ populations }: { populations: Population[] }) {
  const { ageGroups, separation } = useSelection().range;
  const groups = populations.flatMap(({ ages }) => ages);
  const isGrouped = groups.some(({ width }) => (width ?? 1) > 1);
  const endsEarly = groups.some(({ age, width }) => width === null && age < WIDE_OPEN_GROUP);
  return (
    <>
      {(isGrouped || endsEarly || ageGroups) && <Switch label="Split into single ages" name="singleAges" />}
      {((isGrouped && !ageGroups) || separation) && (
        <ChoiceField
          label="Deaths fall in an age group"
          name="separation"
          labels={SEPARATIONS}
          value={separation ?? 'GRADED'}
        />
      )}
    </>
  );
}

export function RangeControls({
  populations,
  canPoolYears,
}: {
  populations?: Population[];
  canPoolYears?: boolean;
}): ReactNode {
  const selection = useSelection();
  const { population, poolYears = 1 } = selection;
  const { maxAge, ageGroups } = selection.range;
  const span = spanOf({ ...selection, range: { ageGroups } }, populations);
  return (
    <Group legend="Data used">
      <div className="pair">
        <NumberField label="First year" name="from" fallback={span.firstYear} {...YEARS} />
        <NumberField label="Last year" name="to" fallback={span.lastYear} {...YEARS} />
        <NumberField label="Youngest age" name="minAge" fallback={span.firstAge} {...AGES} />
        <NumberField label="Oldest age" name="maxAge" fallback={span.lastAge} {...AGES} />
      </div>
      {maxAge !== undefined && (
        <Switch label={`Leave out older ages, instead of ${maxAge}+`} name="dropOlder" />
      )}
      <RangesField label="Years to leave out" name="exclude" placeholder="None" example="1940-1945, 2020" />
      <Switch label="Leave out shock years" name="noShocks" />
      <AgeGroupControls populations={populations ?? [population]} />
      {canPoolYears && population.hasExposures && (
        <ChoiceField label="Years pooled" name="poolYears" labels={POOLED_YEARS} value={String(poolYears)} />
      )}
    </Group>
  );
}

export function IndicatorControls({ indicator: { input } }: { indicator: Indicator }): ReactNode {
  const { measure, age, toAge, standard, paymentsPerYear } = input;
  return (
    <Group legend="Indicator">
      <ChoiceField label="Measure" name="measure" labels={MEASURES} value={measure} />
      {standard && (
        <ChoiceField label="Standard population" name="standard" labels={STANDARDS} value={standard} />
      )}
      <div className="pair">
        <NumberField label={standard ? 'From age' : 'At age'} name="age" fallback={age} {...AGES} />
        {'toAge' in input && (
          <NumberField
            label={standard ? 'Under age' : 'To age'}
            name="toAge"
            fallback={toAge ?? 'No limit'}
            {...AGES}
          />
        )}
        {measure === 'ANNUITY' && (
          <>
            <NumberField
              label="Interest, %"
              name="interest"
              fallback={DEFAULT_INTEREST_PERCENT}
              step={0.01}
            />
            <ChoiceField
              label="Paid"
              name="payments"
              labels={PAYMENTS}
              value={String(paymentsPerYear ?? 1)}
            />
            <NumberField label="Deferred to age" name="deferredTo" fallback={age} {...AGES} />
          </>
        )}
        <Toggle label="Basis" name="basis" labels={BASES} value={input.basis} />
      </div>
      {measure === 'ANNUITY' && <Switch label="Paid in arrears" name="inArrears" />}
    </Group>
  );
}
