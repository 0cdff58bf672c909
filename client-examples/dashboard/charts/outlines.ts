/*! The outlines are from Natural Earth (public domain), by way of world-atlas (ISC licence, copyright 2013-2019 Michael Bostock). */
import { geoArea, geoEqualEarth, geoPath, type GeoProjection } from 'd3-geo';
import type { MultiPolygon, Polygon } from 'geojson';
import { feature, merge } from 'topojson-client';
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

/** West, south, east and north, in degrees. */
type Box = [number, number, number, number];

export const MAP_WIDTH = 1000;

const ANTARCTICA = '010';
/** The atlas has no code for these. ISO 3166 counts the first two with Somalia and Cyprus. */
const MISSING_IDS: Record<string, string> = { Somaliland: '706', 'N. Cyprus': '196', Kosovo: 'XKX' };
/** The atlas draws these with a country whose figures, in ISO 3166 and at the UN, do not cover them. */
const TERRITORIES: { id: string; name: string; drawnWith: string; box: Box }[] = [
  { id: '254', name: 'French Guiana', drawnWith: '250', box: [-56, 1, -50, 7] },
  { id: '312', name: 'Guadeloupe', drawnWith: '250', box: [-62, 15.5, -60.5, 17] },
  { id: '474', name: 'Martinique', drawnWith: '250', box: [-62, 14, -60.5, 15.2] },
  { id: '638', name: 'Réunion', drawnWith: '250', box: [54, -22, 57, -20] },
  { id: '175', name: 'Mayotte', drawnWith: '250', box: [44, -14, 46, -12] },
  { id: '535', name: 'Caribbean Netherlands', drawnWith: '528', box: [-69, 11, -62, 18] },
  { id: '772', name: 'Tokelau', drawnWith: '554', box: [-173, -10, -171, -8] },
  // Crimea.
  { id: '804', name: 'Ukraine', drawnWith: '643', box: [32, 44, 37, 46.5] },
];
const FRAMES: Record<Continent | 'World', Box> = {
  World: [-164, -56, 194, 84],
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
  const countries = new Map<string, { name: string; parts: Topo.Polygon[] }>();
  for (const geometry of atlas.objects.countries.geometries) {
    const { name: ownName } = geometry.properties as { name: string };
    const ownId = String(geometry.id ?? MISSING_IDS[ownName] ?? ownName);
    const polygons =
      geometry.type === 'MultiPolygon' ? geometry.arcs : geometry.type === 'Polygon' ? [geometry.arcs] : [];
    for (const arcs of polygons) {
      const part: Topo.Polygon = { type: 'Polygon', arcs };
      const territory = TERRITORIES.find(
        ({ drawnWith, box }) => drawnWith === ownId && isInside(feature(atlas, part).geometry, box),
      );
      const { id, name } = territory ?? { id: ownId, name: ownName };
      const earlier = countries.get(id);
      countries.set(id, {
        name: earlier && !geometry.id ? earlier.name : name,
        parts: [...(earlier?.parts ?? []), part],
      });
    }
  }
  countries.delete(ANTARCTICA);
  return [...countries].map(([id, { name, parts }]) => ({ id, name, shape: merge(atlas, parts) }));
}

const isInside = ({ coordinates: [ring] }: Polygon, [west, south, east, north]: Box) =>
  ring.every(([x, y]) => x >= west && x <= east && y >= south && y <= north);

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
