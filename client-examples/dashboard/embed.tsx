import type { ReactNode } from 'react';
import { darkMode } from './charts/colors.js';
import { Link } from './parts/layout.js';
import { Notices } from './parts/notices.js';
import { locationSearch, parseAddress, SearchContext } from './state/address.js';
import { CatalogContext } from './state/catalog.js';
import { absentFrom, useCatalogFor } from './state/load-catalog.js';
import { useStore } from './state/store.js';
import { FIGURE_VIEWS } from './views/index.js';

const LOCKED = { message: 'This server needs a token, so its charts cannot be embedded.' };
const EMPTY = { message: 'This server has no data.' };

/** One figure of a view, for another site to frame. Where its data are gone, no others take their place. */
export function Embed(): ReactNode {
  const { data, error } = useCatalogFor(useStore(locationSearch));
  useStore(darkMode);
  if (!data) return <Notices errors={error && [error.code === 'UNAUTHENTICATED' ? LOCKED : error]} />;
  const address = parseAddress(data.search);
  const errors = data.catalog.defaultPopulation ? absentFrom(data.catalog, address) : [EMPTY];
  if (errors.length > 0) return <Notices errors={errors} />;
  const { View } = FIGURE_VIEWS[address.choice('view', FIGURE_VIEWS) ?? 'forecast'];
  return (
    <main>
      <CatalogContext value={data.catalog}>
        <SearchContext value={data.search}>
          <View />
          <p className="empty no-figure">
            This chart is not ready yet, or cannot be drawn. <Link to={{}}>Open it in Graunt</Link>
          </p>
        </SearchContext>
      </CatalogContext>
    </main>
  );
}
