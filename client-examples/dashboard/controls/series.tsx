import type { ReactNode } from 'react';
import type { Population } from '../state/catalog.js';
import { BASES, DEFAULT_INTEREST_PERCENT, type Indicator, MEASURES } from '../state/indicator.js';
import { spanOf, useSelection } from '../state/selection.js';
import { ChoiceField, Group, Switch, Toggle } from './fields.js';
import { NumberField, RangesField } from './typed.js';

export const YEARS = { min: 1000, max: 2999 };
export const AGES = { min: 0, max: 150 };

export function RangeControls({ populations }: { populations?: Population[] }): ReactNode {
  const selection = useSelection();
  const span = spanOf({ ...selection, range: {} }, populations);
  const { maxAge } = selection.range;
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
    </Group>
  );
}

export function IndicatorControls({ indicator: { input } }: { indicator: Indicator }): ReactNode {
  return (
    <Group legend="Indicator">
      <ChoiceField label="Measure" name="measure" labels={MEASURES} value={input.measure} />
      <div className="pair">
        <NumberField label="At age" name="age" fallback={input.age} {...AGES} />
        {input.toAge != null && <NumberField label="To age" name="toAge" fallback={input.toAge} {...AGES} />}
        {input.interest != null && (
          <NumberField label="Interest, %" name="interest" fallback={DEFAULT_INTEREST_PERCENT} step={0.01} />
        )}
        <Toggle label="Basis" name="basis" labels={BASES} value={input.basis} />
      </div>
    </Group>
  );
}
