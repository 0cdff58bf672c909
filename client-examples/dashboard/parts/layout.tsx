import { type MouseEvent, type ReactNode, useState } from 'react';
import { addressWith, type Changes, dashboardUrl, navigate, useAddress } from '../state/address.js';
import { IS_EMBED } from '../state/page.js';

/** The controls beside the figures; on a narrow screen, folded above them. */
export function Layout({ controls, children }: { controls: ReactNode; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  const revision = useAddress().number('revision');
  if (IS_EMBED) return children;
  return (
    <div className="layout">
      <aside aria-label="Controls" className={open ? 'open' : undefined}>
        <button className="fold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Hide the controls' : 'Change what is shown'}
        </button>
        <div className="controls">{controls}</div>
      </aside>
      <div className="figures" id="figures" tabIndex={-1}>
        {revision !== undefined && (
          <p className="hint wide">
            This link keeps to revision {revision} of the data.{' '}
            <Link to={{ revision: undefined, to: undefined }}>Use the newest</Link>
          </p>
        )}
        {children}
      </div>
    </div>
  );
}

/** As a click on a Link: an embedded chart opens the dashboard in a new tab. */
export const openLink = (to: Changes): void =>
  IS_EMBED ? void open(dashboardUrl(to), '_blank', 'noopener') : navigate(to);

export function Link({
  to,
  current,
  children,
}: {
  to: Changes;
  current?: boolean;
  children: ReactNode;
}): ReactNode {
  if (IS_EMBED)
    return (
      <a href={dashboardUrl(to)} target="_blank" rel="noopener">
        {children}
      </a>
    );
  function follow(event: MouseEvent) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate(to);
  }
  return (
    <a href={addressWith(to)} aria-current={current ? 'page' : undefined} onClick={follow}>
      {children}
    </a>
  );
}

/** A row of links that each set part of the address. */
export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { label: string; to: Changes; current: boolean }[];
}): ReactNode {
  if (IS_EMBED) return null;
  return (
    <nav className="tabs wide" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.label} to={tab.to} current={tab.current}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
