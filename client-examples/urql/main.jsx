// A query and a subscription with urql. To try it, run this in this folder and open the address:
// npx esbuild main.jsx --bundle --jsx=automatic --outdir=. --servedir=. --serve=127.0.0.1:8000
import { createRoot } from 'react-dom/client';
import { cacheExchange, Client, fetchExchange, Provider, useQuery, useSubscription } from 'urql';

// Queries go by GET, and subscriptions by server-sent events, so no other package is needed.
const client = new Client({
  url: globalThis.GRAUNT_URL ?? 'http://127.0.0.1:4000/graphql',
  exchanges: [cacheExchange, fetchExchange],
  fetchSubscriptions: true,
});

const FORECAST = `{
  population(country: "DNK", sex: FEMALE) {
    series { model(method: LEE_MILLER) { forecast(to: 2050) { id lifeExpectancy { year value } } } }
  }
}`;

const SIMULATION = `subscription ($id: ID!) {
  simulation(forecast: $id, input: { paths: 10000 }) {
    simulation { paths fans { points { lower upper } } }
  }
}`;

function Interval({ id }) {
  const [{ data, error }] = useSubscription({ query: SIMULATION, variables: { id } });
  const simulation = data?.simulation.simulation;
  if (!simulation) return <p>{error?.message ?? 'Simulating…'}</p>;
  const { lower, upper } = simulation.fans[0].points.at(-1);
  return <p>{`80% of ${simulation.paths} paths lie between ${lower.toFixed(2)} and ${upper.toFixed(2)}.`}</p>;
}

function LifeExpectancy() {
  const [{ data, error }] = useQuery({ query: FORECAST });
  if (!data) return <p>{error?.message ?? 'Loading…'}</p>;
  const { id, lifeExpectancy } = data.population.series.model.forecast;
  const { year, value } = lifeExpectancy.at(-1);
  return (
    <>
      <h1>{`Danish women's life expectancy in ${year}: ${value.toFixed(2)} years`}</h1>
      <Interval id={id} />
    </>
  );
}

createRoot(document.getElementById('root')).render(
  <Provider value={client}>
    <LifeExpectancy />
  </Provider>,
);
