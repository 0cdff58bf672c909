// A server may hold thousands of populations, so the dashboard loads only those that the address names.
import { ServerDocument, type Sex, ShownPopulationsDocument } from '../api/generated.js';
import { type Answer, useLastDefined, useQuery } from '../api/use-query.js';
import { type Address, parseAddress } from './address.js';
import { type Catalog, CONTRASTING_COUNTRIES, populationId, SEXES } from './catalog.js';

const PREFERRED_POPULATION = 'DNK:FEMALE';
/** The address's parameters that list populations. `population` holds a single one. */
const LIST_PARAMETERS = ['populations', 'group'];
/** Ends the credit of each file of the bundled sample. */
const SAMPLE_CREDIT = /^Statistics (Denmark|Finland), as tabulated in the R package/;

export const populationsIn = (address: Address): string[] => [
  ...[address.text('population') ?? []].flat(),
  ...LIST_PARAMETERS.flatMap((name) => address.list(name) ?? []),
];

/** What the address names and the server lacks. A shared address may come from a server with other data. */
export function absentFrom({ populations, methods }: Catalog, address: Address): { message: string }[] {
  const known = [...populations.map(({ id }) => id.toUpperCase()), ...methods.map(({ method }) => method)];
  return [
    ...populationsIn(address),
    ...[address.text('method') ?? []].flat(),
    ...(address.list('methods') ?? []),
  ]
    .filter((id) => !known.includes(id.toUpperCase()))
    .map((id) => ({ message: `The address names ${id}, which this server does not have.` }));
}

function parseId(id: string): { code: string; sex: Sex; stratum: string | null } {
  const [code, sex = '', ...stratum] = id.split(':');
  return {
    code,
    sex: (Object.keys(SEXES) as Sex[]).find((each) => each === sex.toUpperCase()) ?? 'FEMALE',
    stratum: stratum.length > 0 ? stratum.join(':') : null,
  };
}

function allSexesOf(id: string): string[] {
  const { code, stratum } = parseId(id);
  return (Object.keys(SEXES) as Sex[]).map((sex) => populationId(code, sex, stratum));
}

function variablesFor(address: Address, defaultId: string | undefined) {
  const selected = [address.text('population') ?? [], defaultId ?? []].flat();
  const { sex } = parseId(selected[0] ?? '');
  const comparesPeers = address.text('view') === 'compare';
  const wanted = [
    ...populationsIn(address),
    ...selected.flatMap(allSexesOf),
    ...(comparesPeers ? CONTRASTING_COUNTRIES.map((code) => populationId(code, sex, null)) : []),
  ];
  // In a fixed order, so that a change of sex needs no request.
  const ids = [...new Set(wanted)].sort();
  return { ids, count: ids.length, peers: { sexes: comparesPeers ? [sex] : [], strata: false } };
}

/**
 * The catalog for an address, and that address. Until a new address's populations arrive, it gives the last pair,
 * so that a view never lacks a population that it names and its controls keep the focus.
 */
export function useCatalogFor(search: string): Answer<{ catalog: Catalog; search: string }> {
  const server = useQuery(ServerDocument, { preferred: PREFERRED_POPULATION });
  const defaultId = (server.data?.preferred.nodes[0] ?? server.data?.first.nodes[0])?.id;
  const shown = useQuery(
    ShownPopulationsDocument,
    server.data && variablesFor(parseAddress(search), defaultId),
  );

  let catalog: Catalog | undefined;
  if (server.data && shown.data) {
    const { methods, first, dataVersion } = server.data;
    const { named, firstPeers, peers } = shown.data;
    const byId = new Map([...named.nodes, ...firstPeers.nodes].map((each) => [each.id, each]));
    catalog = {
      methods,
      dataVersion,
      populations: [...byId.values()],
      defaultPopulation: byId.get(defaultId ?? ''),
      peerIds: peers.nodes.length === peers.totalCount ? peers.nodes.map(({ id }) => id) : [],
      hasOnlySample:
        first.totalCount > 0 && first.nodes.every(({ revision }) => SAMPLE_CREDIT.test(revision.source)),
    };
  }
  const error = server.error ?? shown.error;
  const last = useLastDefined(catalog && { catalog, search });
  return { data: error?.code === 'UNAUTHENTICATED' ? undefined : last, error, loading: !catalog };
}
