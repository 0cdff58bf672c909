/*! The outlines are from Natural Earth (public domain), by way of world-atlas (ISC licence, copyright 2013-2019 Michael Bostock). */
import { geoArea, geoEqualEarth, geoPath, type GeoProjection } from 'd3-geo';
import type { MultiPolygon } from 'geojson';
import { merge } from 'topojson-client';
import type * as Topo from 'topojson-specification';
import type { Continent } from '../state/continents.js';

export interface Country {
  /** Its numeric ISO code. */
  id: string;
  name: string;
  shape: MultiPolygon;
}

export interface Outline extends Omit<Country, 'shape'> {
  path: string;
  /** The middle of its largest part. */
  center: [number, number];
  /** Too small to see or point at. */
  isTiny: boolean;
}

export const MAP_WIDTH = 1000;

const ANTARCTICA = '010';
/** The atlas has no code for these. ISO 3166 counts the first two with Somalia and Cyprus. */
const MISSING_IDS: Record<string, string> = { Somaliland: '706', 'N. Cyprus': '196', Kosovo: 'XKX' };
/** West, south, east and north, in degrees. */
const FRAMES: Record<Continent | 'World', [number, number, number, number]> = {
  World: [-166, -56, 188, 84],
  Africa: [-26, -36, 60, 38],
  Americas: [-165, -56, -32, 76],
  Asia: [25, -11, 148, 56],
  Europe: [-25, 34, 50, 71],
  Oceania: [112, -48, 212, 20],
};
/** In the map's units. Leaving out points closer than this makes the paths several times shorter. */
const SHORTEST_STEP = 0.8;
const TINY_AREA = 14;

/** Loads the atlas, which is bundled in a file of its own. */
export async function loadCountries(): Promise<Country[]> {
  const { default: atlas } = await import('world-atlas/countries-50m.json');
  const parts = new Map<string, { name: string; geometries: (Topo.Polygon | Topo.MultiPolygon)[] }>();
  for (const geometry of atlas.objects.countries.geometries) {
    if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') continue;
    const { name } = geometry.properties as { name: string };
    const id = String(geometry.id ?? MISSING_IDS[name] ?? name);
    const earlier = parts.get(id);
    parts.set(id, {
      name: earlier && !geometry.id ? earlier.name : name,
      geometries: [...(earlier?.geometries ?? []), geometry],
    });
  }
  parts.delete(ANTARCTICA);
  return [...parts].map(([id, { name, geometries }]) => ({ id, name, shape: merge(atlas, geometries) }));
}

function pathOf(shape: MultiPolygon, projection: GeoProjection): string {
  let path = '';
  let [lastX, lastY] = [0, 0];
  function add(command: string, x: number, y: number) {
    path += `${command}${x.toFixed(1)},${y.toFixed(1)}`;
    [lastX, lastY] = [x, y];
  }
  geoPath(projection, {
    beginPath() {},
    arc() {},
    moveTo: (x, y) => add('M', x, y),
    lineTo: (x, y) => Math.hypot(x - lastX, y - lastY) >= SHORTEST_STEP && add('L', x, y),
    closePath: () => (path += 'Z'),
  })(shape);
  return path;
}

/** The countries in sight, in the Equal Earth projection, which keeps their areas in proportion. */
export function project(
  countries: Country[],
  frame: Continent | undefined,
): { height: number; outlines: Outline[] } {
  const [west, south, east, north] = FRAMES[frame ?? 'World'];
  const height = frame ? 560 : 460;
  const middle = (west + east) / 2;
  const corners = [west, middle, east].flatMap((x) => [south, Math.max(south, 0), north].map((y) => [x, y]));
  const projection = geoEqualEarth().rotate([-middle, 0]);
  projection.fitSize([MAP_WIDTH, height], { type: 'MultiPoint', coordinates: corners });
  const { area, centroid } = geoPath(projection);
  const measured = countries.map(({ shape, ...country }) => {
    const parts = shape.coordinates.map((coordinates) => ({ type: 'Polygon' as const, coordinates }));
    const largest = parts.reduce((a, b) => (geoArea(b) > geoArea(a) ? b : a));
    return { ...country, shape, center: centroid(largest), isTiny: area(largest) < TINY_AREA };
  });
  projection.clipExtent([
    [0, 0],
    [MAP_WIDTH, height],
  ]);
  const outlines = measured.map(({ shape, ...country }) => ({ ...country, path: pathOf(shape, projection) }));
  return { height, outlines: outlines.filter(({ path }) => path) };
}
