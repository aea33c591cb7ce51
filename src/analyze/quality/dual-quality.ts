import type { Watch } from '../../core/progress.js';
import type { Mesh } from '../../mesh/mesh.js';
import { measureShape } from '../../mesh/shape.js';
import type { Delaunay } from '../../voronoi/tessellate/delaunay.js';
import { quality, type Quality } from './quality.js';

/** The figures of a Delaunay mesh. In a periodic rectangle, its topology and valences are those of the torus. */
export function dualQuality(
  { mesh, count, topology }: Delaunay,
  reference: Mesh | undefined,
  watch: Watch = {},
): Quality {
  const figures = { ...quality(mesh, { reference, ...watch }), ...(mesh.indices.length > 0 && topology) };
  if (3 * count === mesh.positions.length) return figures;
  const owners = mesh.attributes?.point.data ?? [];
  const { valence567Percent, valence6Percent } = measureShape({ ...mesh, indices: mesh.indices.map((v) => owners[v]) });
  return { ...figures, valence567Percent, valence6Percent };
}
