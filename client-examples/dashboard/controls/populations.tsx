// Controls that choose populations. Each searches the server, and loads only what it lists.
import { type ReactNode, useState } from 'react';
import { request } from '../api/client.js';
import {
  ClosestPopulationDocument,
  CountrySearchDocument,
  type PopulationFilter,
  PopulationSearchDocument,
} from '../api/generated.js';
import { type Answer, useQuery } from '../api/use-query.js';
import { Notices } from '../parts/notices.js';
import { joinList, navigate } from '../state/address.js';
import { nameOf, type NamedPopulation, populationId, SEXES, useCatalog } from '../state/catalog.js';
import { useSelection } from '../state/selection.js';
import { Chips, type Choice, Group, type Named, Select } from './fields.js';
import { type Matches, Picker } from './picker.js';

/** Enough for every country of the world. */
const LISTED_AT_ONCE = 250;
/** A country with more populations than this gets a search in place of a plain list. */
const SHORT_LIST = 30;

export const populationChoices = (populations: NamedPopulation[]): Choice[] =>
  populations
    .map((each) => ({ value: each.id, label: nameOf(each) }))
    .sort((a, b) => a.label.localeCompare(b.label));

const sexAndGroup = ({ id, sex, stratum }: NamedPopulation): Choice => ({
  value: id,
  label: SEXES[sex] + (stratum ? `, ${stratum}` : ''),
});

function useCountryMatches(search: string | undefined): Answer<Matches> {
  const variables = search === undefined ? undefined : { search, first: LISTED_AT_ONCE };
  const answer = useQuery(CountrySearchDocument, variables);
  const found = answer.data?.findCountries;
  const choices = found?.nodes.map(({ code, name }) => ({ value: code, label: name })) ?? [];
  return { ...answer, data: found && { choices, more: found.totalCount - choices.length } };
}

function usePopulationMatches(
  search: string | undefined,
  filter: PopulationFilter,
  choicesFrom: (found: NamedPopulation[]) => Choice[],
): Answer<Matches> {
  const variables =
    search === undefined ? undefined : { where: { ...filter, search }, first: LISTED_AT_ONCE };
  const answer = useQuery(PopulationSearchDocument, variables);
  const found = answer.data?.findPopulations;
  return {
    ...answer,
    data: found && { choices: choicesFrom(found.nodes), more: found.totalCount - found.nodes.length },
  };
}

/** Searches the populations that `filter` lets through, and hides those in `except`. */
export function PopulationPicker({
  filter = {},
  except = [],
  ...picker
}: {
  label: string;
  current?: string;
  placeholder?: string;
  filter?: PopulationFilter;
  except?: string[];
  onChoose(id: string): void;
}): ReactNode {
  const choicesFrom = (found: NamedPopulation[]) =>
    populationChoices(found.filter(({ id }) => !except.includes(id)));
  return <Picker {...picker} useMatches={(search) => usePopulationMatches(search, filter, choicesFrom)} />;
}

/** Several populations, in the address's parameter `name`: the chosen ones as chips, and a search to add from. */
export function PopulationListField({
  label,
  name,
  chosen,
  except = [],
  optional,
}: Named & { chosen: string[]; except?: string[]; optional?: boolean }): ReactNode {
  const set = (ids: string[]) => navigate({ [name]: joinList(ids) });
  const choices = populationChoices(useCatalog().populations);
  return (
    <div className="list-field">
      <PopulationPicker
        label={label}
        placeholder={chosen.length > 0 ? 'Add…' : 'The method’s default'}
        except={[...chosen, ...except]}
        onChoose={(id) => set([...chosen, id])}
      />
      <Chips choices={choices} chosen={chosen} optional={optional} onChange={set} />
    </div>
  );
}

function SexAndGroup() {
  const { population } = useSelection();
  const filter = { countries: [population.country.code] };
  const found = useQuery(PopulationSearchDocument, { where: filter, first: SHORT_LIST }).data
    ?.findPopulations;
  const loaded = useCatalog().populations.filter(({ country }) => country.code === population.country.code);
  const siblings: NamedPopulation[] = found?.nodes ?? loaded;
  const choose = (id: string) => navigate({ population: id });
  if (found && found.totalCount > SHORT_LIST) {
    return (
      <Picker
        label="Sex and group"
        current={sexAndGroup(population).label}
        useMatches={(search) => usePopulationMatches(search, filter, (nodes) => nodes.map(sexAndGroup))}
        onChoose={choose}
      />
    );
  }
  return (
    <Select
      label={siblings.some(({ stratum }) => stratum) ? 'Sex and group' : 'Sex'}
      value={population.id}
      choices={siblings.map(sexAndGroup)}
      onChange={choose}
    />
  );
}

export function PopulationControls(): ReactNode {
  const { country, sex, stratum } = useSelection().population;
  const [error, setError] = useState<Error>();

  /** Keeps the sex and the group, as far as the new country has them. */
  async function chooseCountry(code: string) {
    setError(undefined);
    const variables = { country: code, sex, id: populationId(code, sex, stratum ?? null) };
    const { same, sameSex, any } = await request(ClosestPopulationDocument, variables);
    const [closest] = [...same.nodes, ...sameSex.nodes, ...any.nodes];
    if (!closest) throw new Error(`${code} is no longer on this server.`);
    navigate({ population: closest.id });
  }
  return (
    <Group legend="Population">
      <Picker
        label="Country"
        current={country.name}
        useMatches={useCountryMatches}
        onChoose={(code) => void chooseCountry(code).catch(setError)}
      />
      <SexAndGroup />
      <Notices errors={error && [error]} />
    </Group>
  );
}
