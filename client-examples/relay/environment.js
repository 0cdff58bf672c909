import { createClient } from 'graphql-ws';
import { Environment, Network, Observable } from 'relay-runtime';

export function createEnvironment(url, headers = {}) {
  const socket = createClient({ url: url.replace(/^http/, 'ws'), connectionParams: { headers } });

  async function query({ text }, variables) {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query: text, variables }),
    });
    return response.json();
  }
  const subscribe = ({ text }, variables) =>
    Observable.create((sink) => socket.subscribe({ query: text, variables }, sink));

  return new Environment({
    network: Network.create(query, subscribe),
    // Relay's compiler selects `id` wherever there is one, even the deprecated ImportedPopulation.id. That one is the
    // population's own, so the report of a dry run would overwrite the real population.
    getDataID: (record, type) => (type === 'ImportedPopulation' ? null : record.id),
  });
}
