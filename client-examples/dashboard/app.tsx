import { Component, type ReactNode, useEffect } from 'react';
import { ENDPOINT, refreshViews } from './api/client.js';
import { PopulationUpdatedDocument } from './api/generated.js';
import { connectionLost, subscribe } from './api/subscriptions.js';
import { tokens } from './api/tokens.js';
import { darkMode } from './charts/colors.js';
import { Field } from './controls/fields.js';
import { Link } from './parts/layout.js';
import { Notices } from './parts/notices.js';
import { locationSearch, parseAddress, SearchContext } from './state/address.js';
import { CatalogContext } from './state/catalog.js';
import { absentFrom, useCatalogFor } from './state/load-catalog.js';
import { useStore } from './state/store.js';
import { ImportView } from './views/import.js';
import { FIGURE_VIEWS } from './views/index.js';

const VIEWS = { ...FIGURE_VIEWS, import: { title: 'Import', View: ImportView } };
const BURST_MS = 200;

/** An import sends an event for each population; the views refresh once for the whole burst. */
function followImports() {
  let pause: number | undefined;
  const next = () => {
    clearTimeout(pause);
    pause = setTimeout(refreshViews, BURST_MS);
  };
  return subscribe(
    { query: String(PopulationUpdatedDocument) },
    { next, error() {}, complete() {} },
    { whileVisible: true },
  );
}

function WholeWorldHint() {
  return (
    <p className="hint">
      To add every country of the world, run <code className="unbroken">graunt import --un</code> on the
      server.
    </p>
  );
}

function ReadToken() {
  function submit(form: FormData) {
    tokens.set('read', String(form.get('token')));
    refreshViews();
  }
  return (
    <form className="card import" action={submit}>
      <h2>This server needs a token</h2>
      <Field label="Read token">{(id) => <input id={id} name="token" type="password" required />}</Field>
      <p className="hint">Whoever runs it set one as GRAUNT_READ_TOKEN. It stays in this tab.</p>
      <div className="tools">
        <button className="primary">Open</button>
      </div>
    </form>
  );
}

/** Catches a view that fails to draw, and tries again when the address changes. */
class ErrorBoundary extends Component<{ address: string; children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };
  static getDerivedStateFromError = () => ({ hasFailed: true });
  override componentDidUpdate({ address }: { address: string }, { hasFailed }: { hasFailed: boolean }) {
    if (hasFailed && address !== this.props.address) this.setState({ hasFailed: false });
  }
  override render() {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Notices
        errors={[{ message: 'This view could not be drawn. Another view, or other settings, may work.' }]}
      />
    );
  }
}

export function App(): ReactNode {
  const wanted = useStore(locationSearch);
  const { data, error, loading } = useCatalogFor(wanted);
  const { catalog, search = wanted } = data ?? {};
  const address = parseAddress(search);
  const offline = useStore(connectionLost);
  // Colour ramps are worked out in script, so a change of scheme must redraw them.
  useStore(darkMode);
  const view =
    catalog && !catalog.defaultPopulation ? 'import' : (address.choice('view', VIEWS) ?? 'forecast');
  const { title, View } = VIEWS[view];
  const isLocked = error?.code === 'UNAUTHENTICATED';
  const isReady = catalog !== undefined;
  useEffect(() => (isReady ? followImports() : undefined), [isReady]);
  useEffect(() => void (document.title = `${title} · Graunt`), [title]);

  return (
    <>
      <button className="skip" onClick={() => document.getElementById('figures')?.focus()}>
        Skip to the charts
      </button>
      <header>
        <h1>
          <a href="./">Graunt</a>
        </h1>
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([name, each]) => (
            <Link key={name} to={{ view: name }} current={name === view}>
              {each.title}
            </Link>
          ))}
        </nav>
        <a href={ENDPOINT}>GraphiQL</a>
      </header>
      <main aria-busy={loading && !error}>
        {offline && !isLocked && (
          <p className="offline" role="status">
            The connection to the server was lost. Reconnecting…
          </p>
        )}
        {error && (!isLocked || tokens.get('read')) && <Notices errors={[error]} />}
        {isLocked && (
          <div className="single">
            <ReadToken />
          </div>
        )}
        {catalog && (
          <CatalogContext value={catalog}>
            {(catalog.hasOnlySample || !catalog.defaultPopulation) && <WholeWorldHint />}
            <Notices warnings={absentFrom(catalog, address)} />
            <SearchContext value={search}>
              <ErrorBoundary address={search}>
                <View />
              </ErrorBoundary>
            </SearchContext>
          </CatalogContext>
        )}
      </main>
    </>
  );
}
