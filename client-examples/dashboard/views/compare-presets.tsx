import type { ReactNode } from 'react';
import { pinnedSeveral, type Several } from '../controls/several.js';
import { Tabs } from '../parts/layout.js';
import { joinList } from '../state/address.js';
import { CONTRASTING_COUNTRIES, relativeOf, suits, useCatalog } from '../state/catalog.js';
import { useSelection } from '../state/selection.js';

interface Preset {
  label: string;
  populations: string[];
  methods: string[];
}

const FEW_COUNTRIES = 6;
const CLASSIC_METHODS = ['LEE_CARTER', 'LEE_MILLER', 'BOOTH_MAINDONALD_SMITH', 'RANDOM_WALK'];

/** The usual comparisons about the chosen population, as far as the server's data and methods allow. */
export function usePresets(): Preset[] {
  const catalog = useCatalog();
  const { population, method } = useSelection();
  const offered = (ids: string[]) =>
    [...new Set(ids)].filter((id) =>
      catalog.methods.some((each) => each.method === id && suits(each, [population])),
    );
  const sexes = (['FEMALE', 'MALE'] as const).flatMap(
    (sex) => relativeOf(population, sex, catalog.populations)?.id ?? [],
  );
  const peers = catalog.populations.filter(
    (each) => each !== population && each.sex === population.sex && !each.stratum,
  );
  const contrasting = peers.filter(({ country }) => CONTRASTING_COUNTRIES.includes(country.code));
  const countries = [...new Set([population, ...contrasting, ...peers])].map(({ id }) => id);
  const allCountries = [...new Set([population.id, ...catalog.peerIds])];
  const chosen = [method.method];
  const coherent = offered(['LI_LEE', 'PRODUCT_RATIO']).slice(0, 1);
  return [
    countries.length > 1 && {
      label: 'Countries',
      populations: countries.slice(0, FEW_COUNTRIES),
      methods: chosen,
    },
    allCountries.length > FEW_COUNTRIES && {
      label: 'All countries',
      populations: allCountries,
      methods: chosen,
    },
    sexes.length === 2 && { label: 'Sexes', populations: sexes, methods: chosen },
    { label: 'Methods', populations: [population.id], methods: offered([...chosen, ...CLASSIC_METHODS]) },
    sexes.length === 2 &&
      coherent.length > 0 && {
        label: 'Independent against coherent',
        populations: sexes,
        methods: ['LEE_MILLER', ...coherent],
      },
  ].filter((preset) => preset !== false);
}

export function Presets({ presets, chosen }: { presets: Preset[]; chosen: Several }): ReactNode {
  const { populations, methods } = pinnedSeveral(chosen);
  const tabs = presets.map((preset) => {
    const to = {
      populations: joinList(preset.populations),
      methods: joinList(preset.methods),
      together: undefined,
    };
    return { label: preset.label, to, current: to.populations === populations && to.methods === methods };
  });
  return <Tabs label="Usual comparisons" tabs={tabs} />;
}
