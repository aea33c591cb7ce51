import type { Mesh } from '../../mesh/mesh.js';
import { angleHistogram } from '../../mesh/shape.js';
import type { Histogram } from './chart.js';

/** The percentage of a mesh's angles in each range of two degrees. */
export const angleShares = (mesh: Mesh): Float32Array =>
  Float32Array.from(angleHistogram(mesh, 90), (count) => (100 * count) / mesh.indices.length);

/** The histograms of the angles of some meshes, overlaid. */
export function angleChart(meshes: readonly { name: string; shares: Float32Array }[]): Histogram {
  return {
    kind: 'histogram',
    title: 'Angles',
    x: { label: 'degrees, in bins of 2', domain: [0, 180], ticks: [0, 30, 60, 90, 120, 150, 180] },
    y: { label: '% of angles' },
    series: meshes.map(({ name, shares }) => ({ name, counts: shares })),
    guides: { x: [30, 90] },
  };
}
