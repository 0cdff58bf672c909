// A query and a subscription with Relay. To try it, run this in this folder and open the address:
// npx relay-compiler@21 && node serve.mjs
import { Suspense, useMemo, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { graphql, RelayEnvironmentProvider, useLazyLoadQuery, useSubscription } from 'react-relay';
import { createEnvironment } from './environment.js';

// prettier-ignore
const FORECAST = graphql`query mainForecastQuery {
  population(country: "DNK", sex: FEMALE) {
    series { model(method: LEE_MILLER) { forecast(to: 2050) { id lifeExpectancy { year value } } } }
  }
}`;

// prettier-ignore
const SIMULATION = graphql`subscription mainSimulationSubscription($id: ID!) {
  simulation(forecast: $id, input: { paths: 10000 }) {
    simulation { paths fans { points { lower upper } } }
  }
}`;

function Interval({ id }) {
  const [data, onNext] = useState();
  const [error, onError] = useState();
  useSubscription(useMemo(() => ({ subscription: SIMULATION, variables: { id }, onNext, onError }), [id]));
  const simulation = data?.simulation.simulation;
  if (!simulation) return <p>{error?.message ?? 'Simulating…'}</p>;
  const { lower, upper } = simulation.fans[0].points.at(-1);
  return <p>{`80% of ${simulation.paths} paths lie between ${lower.toFixed(2)} and ${upper.toFixed(2)}.`}</p>;
}

function LifeExpectancy() {
  const { id, lifeExpectancy } = useLazyLoadQuery(FORECAST, {}).population.series.model.forecast;
  const { year, value } = lifeExpectancy.at(-1);
  return (
    <>
      <h1>{`Danish women's life expectancy in ${year}: ${value.toFixed(2)} years`}</h1>
      <Interval id={id} />
    </>
  );
}

const environment = createEnvironment(globalThis.GRAUNT_URL ?? 'http://127.0.0.1:4000/graphql');

createRoot(document.getElementById('root')).render(
  <RelayEnvironmentProvider environment={environment}>
    <Suspense fallback={<p>Loading…</p>}>
      <LifeExpectancy />
    </Suspense>
  </RelayEnvironmentProvider>,
);
