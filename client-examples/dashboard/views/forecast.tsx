import type { ReactNode } from 'react';
import { MethodControls } from '../controls/method.js';
import { PopulationControls } from '../controls/populations.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { NumberField } from '../controls/typed.js';
import { Layout, Tabs } from '../parts/layout.js';
import { indicatorOf, untilOf, useSelection } from '../state/selection.js';
import { ForecastAges } from './forecast-ages.js';
import { ExcessDeaths } from './forecast-excess.js';
import { ForecastGroups } from './forecast-groups.js';
import { ForecastTrend, TrendControls } from './forecast-trend.js';

const CHARTS = {
  trend: { label: 'Over time', Figures: ForecastTrend },
  ages: { label: 'By age', Figures: ForecastAges },
  excess: { label: 'Excess deaths', Figures: ExcessDeaths },
  groups: { label: 'Across groups', Figures: ForecastGroups },
};

export function ForecastView(): ReactNode {
  const selection = useSelection();
  const chart = selection.address.choice('chart', CHARTS) ?? 'trend';
  const { Figures } = CHARTS[chart];
  const tabs = Object.entries(CHARTS).map(([name, { label }]) => ({
    label,
    to: { chart: name },
    current: name === chart,
  }));
  return (
    <Layout
      controls={
        <>
          <PopulationControls />
          {(chart === 'trend' || chart === 'groups') && (
            <IndicatorControls indicator={indicatorOf(selection)} />
          )}
          <MethodControls>
            {chart !== 'excess' && (
              <NumberField label="Forecast to" name="until" fallback={untilOf(selection)} {...YEARS} />
            )}
            {chart === 'trend' && <TrendControls />}
          </MethodControls>
          <RangeControls />
        </>
      }
    >
      <Tabs label="Charts of the forecast" tabs={tabs} />
      <Figures />
    </Layout>
  );
}
