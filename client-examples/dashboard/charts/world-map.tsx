import { type PointerEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { Notices } from '../parts/notices.js';
import { useDownloadable } from '../share/content.js';
import type { Continent } from '../state/continents.js';
import { type Tip, Tooltip } from './chart.js';
import type { Ramp } from './colors.js';
import { type Key, Legend, RampLegend } from './legend.js';
import { type Country, loadCountries, MAP_WIDTH, type Outline, project } from './outlines.js';

export type Flag = 'failed' | 'severe' | 'caution';

export interface Area {
  value: number | null;
  isForecast: boolean;
  flag?: Flag;
  tip(): Pick<Tip, 'heading' | 'rows'>;
  open(): void;
}

interface Props {
  label: string;
  /** By the ids of outlines.ts. */
  areas: Map<string, Area>;
  ramp?: Ramp;
  continent?: Continent;
  /** Figures are still arriving, and the scale follows them. */
  isLoading: boolean;
  csv(): string;
}

const NO_DATA = 'var(--no-data)';
const BORDER = '#1c2733';
const DOT_RADIUS = 3.4;
const HATCHED = 'url(#forecast-hatching)';

/** Told apart by shape, and outlined so as to show on any colour. Each is centred on the origin. */
export const FLAGS: Record<Flag, { label: string; symbol: ReactNode }> = {
  failed: {
    label: 'Failed',
    symbol: (
      <path
        d="M-3-4.5 0-1.5 3-4.5 4.5-3 1.5 0 4.5 3 3 4.5 0 1.5-3 4.5-4.5 3-1.5 0-4.5-3Z"
        fill="#1c2733"
        stroke="#fff"
        strokeWidth="0.7"
      />
    ),
  },
  severe: {
    label: 'Severe warning',
    symbol: <path d="M0-5.5 5.5 4H-5.5Z" fill="#d7301f" stroke="#fff" strokeWidth="0.8" />,
  },
  caution: {
    label: 'Caution',
    symbol: <path d="M0-3.2 3.2 0 0 3.2-3.2 0Z" fill="#fff" stroke="#1c2733" strokeWidth="0.9" />,
  },
};

function keysOf(areas: Area[]): Key[] {
  const hatching = (
    <>
      <rect width="22" height="12" fill="#c6dfee" />
      <rect width="22" height="12" fill={HATCHED} />
    </>
  );
  const flags = Object.entries(FLAGS).filter(([flag]) => areas.some((area) => area.flag === flag));
  return [
    ...(areas.some(({ isForecast, value }) => isForecast && value !== null)
      ? [{ label: 'Forecast', shape: hatching }]
      : []),
    { label: 'No figure', color: NO_DATA, shape: 'area' },
    ...flags.map(([, { label, symbol }]) => ({ label, shape: <g transform="translate(14 6)">{symbol}</g> })),
  ];
}

/** A map of countries. It serves the pointer; keyboards and screen readers have the table that goes with it. */
export function WorldMap(props: Props): ReactNode {
  const [countries, setCountries] = useState<Country[] | 'failed'>();
  useEffect(() => void loadCountries().then(setCountries, () => setCountries('failed')), []);
  if (countries === 'failed')
    return <Notices errors={[{ message: 'The map could not be loaded. Reload the page to try again.' }]} />;
  return countries ? (
    <LoadedMap {...props} countries={countries} />
  ) : (
    <p className="empty loading">Loading the map…</p>
  );
}

function LoadedMap({
  label,
  areas,
  ramp,
  continent,
  isLoading,
  csv,
  countries,
}: Props & { countries: Country[] }) {
  const { height, outlines } = useMemo(() => project(countries, continent), [countries, continent]);
  const svg = useRef<SVGSVGElement>(null);
  const [pointer, setPointer] = useState<{ id?: string; left: number; top: number; width: number }>();
  useDownloadable({
    csv,
    draw(width) {
      const copy = svg.current!.cloneNode(true) as SVGSVGElement;
      copy.querySelector('.hovered')?.remove();
      copy.setAttribute('width', String(width));
      copy.setAttribute('height', String(Math.round((height * width) / MAP_WIDTH)));
      return copy;
    },
  });

  const idAt = (event: { target: EventTarget }) => (event.target as SVGElement).dataset.id;
  function point(event: PointerEvent) {
    const { left, top, width } = event.currentTarget.getBoundingClientRect();
    setPointer({ id: idAt(event), left: event.clientX - left, top: event.clientY - top - 20, width });
  }
  function fillOf({ id }: Outline) {
    const { value = null } = areas.get(id) ?? {};
    return value === null || !ramp ? NO_DATA : ramp.color(value);
  }
  const isInSight = ({ center: [x, y] }: Outline) => x > 0 && x < MAP_WIDTH && y > 0 && y < height;
  const marked = outlines.filter((each) => areas.has(each.id) && isInSight(each));
  const dots = marked.filter(({ isTiny }) => isTiny);
  const isHatched = ({ id }: Outline) => areas.get(id)?.isForecast && areas.get(id)?.value !== null;
  const hovered = outlines.find(({ id }) => id === pointer?.id);
  const tip =
    hovered &&
    (areas.get(hovered.id)?.tip() ?? { heading: hovered.name, rows: [{ label: 'No figure', value: '' }] });

  return (
    <div>
      <div className="chart">
        <svg
          ref={svg}
          className={hovered && areas.has(hovered.id) ? 'map can-open' : 'map'}
          viewBox={`0 0 ${MAP_WIDTH} ${height}`}
          role="img"
          aria-label={`Map: ${label}. The ranking has the same figures.`}
          onPointerMove={point}
          onPointerLeave={() => setPointer(undefined)}
          onClick={(event) => areas.get(idAt(event) ?? '')?.open()}
        >
          <pattern
            id="forecast-hatching"
            width="5"
            height="5"
            patternUnits="userSpaceOnUse"
            patternTransform="rotate(45)"
          >
            {/* A dark stripe for the light colours, and a light one for the dark. */}
            <rect width="0.9" height="5" fill={BORDER} fillOpacity="0.4" />
            <rect x="0.9" width="0.9" height="5" fill="#fff" fillOpacity="0.6" />
          </pattern>
          <g stroke={BORDER} strokeWidth="0.3" strokeLinejoin="round">
            {outlines.map((each) => (
              <path key={each.id} data-id={each.id} d={each.path} fill={fillOf(each)} />
            ))}
          </g>
          <g fill={HATCHED} pointerEvents="none" className="hatched">
            {outlines.filter(isHatched).map(({ id, path }) => (
              <path key={id} d={path} />
            ))}
          </g>
          <g stroke={BORDER} strokeWidth="0.5">
            {dots.map((each) => (
              <circle
                key={each.id}
                data-id={each.id}
                cx={each.center[0]}
                cy={each.center[1]}
                r={DOT_RADIUS}
                fill={fillOf(each)}
              />
            ))}
          </g>
          <g pointerEvents="none">
            {hovered && (
              <path className="hovered" d={hovered.path} fill="none" stroke="var(--ink)" strokeWidth="1.2" />
            )}
            {marked.map(({ id, center: [x, y], isTiny }) => {
              const { flag } = areas.get(id)!;
              // Beside a dot, so as not to hide its colour.
              const place = isTiny
                ? `translate(${x + DOT_RADIUS} ${y - DOT_RADIUS}) scale(0.7)`
                : `translate(${x} ${y})`;
              return (
                flag && (
                  <g key={id} className={flag} transform={place}>
                    {FLAGS[flag].symbol}
                  </g>
                )
              );
            })}
          </g>
        </svg>
        {isLoading && (
          <p className="map-loading" role="status">
            <progress aria-hidden="true" /> Still loading. The colours and their scale will change.
          </p>
        )}
        {tip && <Tooltip tip={tip} {...pointer!} />}
      </div>
      <div className="map-legend">
        {ramp && <RampLegend ramp={ramp} />}
        <Legend keys={keysOf([...areas.values()])} />
      </div>
    </div>
  );
}
