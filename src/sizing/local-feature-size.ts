import { resolveOptions } from '../core/options.js';
import { toMesh, type MeshLike } from '../io/convert/mesh-like.js';
import { CREASE_OPTION, findFeatures, type FeatureOptions } from '../mesh/features/features.js';
import { prepareSurface, WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import { measureFeatureSize } from './feature-size.js';
import { surveyShape } from './sizing.js';

/**
 * Each vertex's distance to the medial axis, on either side of the surface, in the mesh's units. It is at most the
 * bounding box's diagonal, and NaN for a vertex that no face uses. Scan noise and the branches of the axis that run
 * into creases are left out. Throws a `DataError` if the mesh has no area.
 *
 * @example
 * const sizes = localFeatureSize(await readMesh('meshes/double-torus.obj'));
 * console.log(Math.min(...sizes));
 */
export function localFeatureSize(
  mesh: MeshLike,
  options: Pick<FeatureOptions, 'crease'> & WeldOptions = {},
): Float64Array {
  const { crease, weld } = resolveOptions({ crease: CREASE_OPTION, ...WELD_OPTIONS }, options);
  const { surface } = prepareSurface(toMesh(mesh), { weld });
  const { fine, clusters } = surveyShape({ ...surface, features: findFeatures(surface, { crease }) }, Infinity);
  const sizes = measureFeatureSize(surface, fine, clusters);
  return Float64Array.from(surface.vertexOfSource, (v) => (v < 0 ? NaN : sizes[v] * surface.frame.scale));
}
