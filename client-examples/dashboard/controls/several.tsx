// For the views that take several populations and methods.
import type { ReactNode } from 'react';
import { type MethodInfo, type Population, suits, useCatalog } from '../state/catalog.js';
import { type Changes, joinList, useAddress } from '../state/address.js';
import { ListField } from './fields.js';
import { methodChoices } from './method.js';
import { PopulationListField } from './populations.js';

export interface Several {
  populations: Population[];
  methods: MethodInfo[];
}

/** What the address lists, or else those of the usual ones that the server has and the data allow. */
export function useSeveral(usualPopulations: string[], usualMethods: string[]): Several {
  const address = useAddress();
  const catalog = useCatalog();
  const populationsOf = (ids: string[] = []) =>
    ids.flatMap((id) => catalog.populations.filter((each) => each.id === id));
  const methodsOf = (ids: string[] = []) =>
    ids.flatMap((id) => catalog.methods.filter((each) => each.method === id));
  const firstFilled = <Item,>(...lists: Item[][]) => [...new Set(lists.find((list) => list.length > 0))];
  const populations = firstFilled(
    populationsOf(address.list('populations')),
    populationsOf(usualPopulations),
  );
  const usual = methodsOf(usualMethods).filter((each) => suits(each, populations));
  return {
    populations,
    methods: firstFilled(methodsOf(address.list('methods')), usual, methodsOf(['LEE_MILLER'])),
  };
}

/** For a permanent link, since the usual populations and methods depend on the server's data. */
export const pinnedSeveral = ({ populations, methods }: Several): Changes => ({
  populations: joinList(populations.map(({ id }) => id)),
  methods: joinList(methods.map(({ method }) => method)),
});

export function SeveralControls({ populations, methods }: Several): ReactNode {
  const catalog = useCatalog();
  return (
    <>
      <PopulationListField label="Populations" name="populations" chosen={populations.map(({ id }) => id)} />
      <ListField
        label="Methods"
        name="methods"
        choices={methodChoices(catalog.methods, populations)}
        chosen={methods.map(({ method }) => method)}
      />
    </>
  );
}
