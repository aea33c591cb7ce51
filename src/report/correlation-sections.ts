// The sections of the reports on learnt and synthesized correlations.
import { viewOf, type Extent } from '../domain/fields/extent.js';
import type { CorrelationModel, Patch } from '../correlate/model.js';
import type { SmoothMap } from '../correlate/smooth-map.js';
import type { Synthesis } from '../correlate/synthesize/synthesize.js';
import type { PointSet } from '../mesh/mesh.js';
import { boundsOf } from '../spatial/point-grid.js';
import type { Chart, ColorAxis, PointChart } from './charts/chart.js';
import type { Section } from './report.js';

type Place = ArrayLike<number>;

const WEIGHT: ColorAxis = { label: 'weight', domain: [0, 1] };
const AXES = ['x', 'y', 'z'];

const placesOf = ({ dim, positions }: PointSet): Place[] =>
  Array.from({ length: positions.length / dim }, (_, i) => positions.subarray(dim * i, dim * (i + 1)));

/** Places seen along the domain's thinnest axis, the nearest drawn last. */
function viewChart(
  title: string,
  extent: Extent,
  places: Place[],
  values?: ArrayLike<number>,
  color?: ColorAxis,
): PointChart {
  const { right, up, reversed } = viewOf(extent);
  const depth = (k: number): number => places[k][3 - right - up] ?? 0;
  const order = places.map((_, k) => k).sort((a, b) => depth(a) - depth(b));
  return {
    kind: 'points',
    title,
    x: { label: AXES[right] },
    y: { label: `${reversed ? '−' : ''}${AXES[up]}` },
    positions: order.flatMap((k) => [places[k][right], (reversed ? -1 : 1) * places[k][up]]),
    ...(values && { values: order.map((k) => values[k]), color }),
  };
}

function patchChart(
  title: string,
  { center, radius }: Patch,
  places: Place[],
  { domain }: CorrelationModel,
): PointChart {
  const offsetOf = (place: Place): number[] =>
    center.map((middle, axis) => {
      const offset = (place[axis] ?? middle) - middle;
      return domain.periodic ? offset - domain.size[axis] * Math.round(offset / domain.size[axis]) : offset;
    });
  const inside = places.map(offsetOf).filter((offset) => Math.hypot(...offset) <= radius);
  const near = inside.map((offset) => offset.map((value, axis) => center[axis] + value));
  const size = domain.kind === 'surface' ? [...boundsOf(Float64Array.from(inside.flat())).size] : domain.size;
  return viewChart(title, { ...domain, size }, near);
}

/** The basis curves, the patch of `points` behind each, the weight maps and the intensity. */
export function modelCharts(model: CorrelationModel, points: PointSet): Chart[] {
  const { r, basis, patches, weights, intensity, domain } = model;
  const places = placesOf(points);
  const mapChart = (title: string, { positions, values }: SmoothMap, column: number, color: ColorAxis): Chart[] =>
    positions.length > 1
      ? [
          viewChart(
            title,
            domain,
            positions,
            values.map((row) => row[column]),
            color,
          ),
        ]
      : [];
  return [
    {
      kind: 'lines',
      title: 'Basis pair correlations',
      x: { label: 'distance (local d_max)' },
      y: { label: 'g(r)' },
      series: basis.map((y, l) => ({ name: `curve ${l + 1}`, x: r, y })),
      guides: { y: [1] },
    },
    ...patches.map((patch, l) => patchChart(`Patch of curve ${l + 1}`, patch, places, model)),
    ...basis.flatMap((_, l) => mapChart(`Weight of curve ${l + 1}`, weights, l, WEIGHT)),
    ...mapChart('Intensity', intensity, 0, { label: 'over the mean' }),
  ];
}

/** The section of a report on a model and the points that it was learnt from. */
export function modelSection(model: CorrelationModel, points: PointSet, warnings?: readonly string[]): Section {
  const { count, basis, smoothness } = model;
  return {
    title: 'Correlations',
    warnings,
    text:
      basis.length === 1
        ? 'The pattern is stationary: one pair correlation holds everywhere.'
        : 'The pair correlation at each place is a mix of the basis curves, by the weights shown.',
    facts: [
      ['Points', count],
      ['Basis curves', basis.length],
      ['Intensity', smoothness === null ? 'even' : `smoothed over ${smoothness} d_max`],
    ],
    charts: modelCharts(model, points),
  };
}

/** The synthesized points, coloured by the weight of each pattern. */
export function synthesisSection(synthesis: Synthesis): Section {
  const { dim, positions, count, patterns, misfit, nearestMin, attributes } = synthesis;
  const size = dim === 3 ? [...boundsOf(positions).size] : [1, 1];
  const extent: Extent = { kind: dim === 3 ? 'surface' : 'box', lower: [], size, periodic: false };
  const places = placesOf(synthesis);
  const names = patterns.map((pattern) => (typeof pattern === 'number' ? `curve ${pattern}` : pattern));
  return {
    title: 'Patterns',
    facts: [
      ['Points', count],
      ['Patterns', names.join(', ')],
      ['Least spacing (local d_max)', nearestMin.toFixed(3)],
      ...(misfit === null ? [] : [['Misfit', misfit.toFixed(3)] as const]),
    ],
    charts: names.flatMap((name, l) =>
      names.length > 1
        ? [viewChart(`Weight of ${name}`, extent, places, attributes?.[`weight${l + 1}`].data, WEIGHT)]
        : [],
    ),
  };
}
