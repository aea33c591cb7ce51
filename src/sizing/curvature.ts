// The curvature tensor of Cohen-Steiner and Morvan (2003): each edge adds its signed bend times its length, along its
// own direction. Summed over a patch, the bends that noise makes cancel.
import { bendBetween } from '../mesh/features/creases.js';
import { CREASE } from '../mesh/features/features.js';
import { dotRows, squaredDistance } from '../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Facets, Features, Surface } from '../mesh/surface.js';
import { gather } from '../mesh/weld.js';
import { clusterVertices, type Clusters } from './clusters.js';
import type { int } from '../core/int.js';
import { compiled } from '../wasm/compiled.js';

/** Numbers per patch: the tensor's xx, yy, zz, xy, yz and zx, then the area. */
const ROW = 7;

function sumBends(surface: Facets, features: Features | undefined, { seeds, labels }: Clusters): Float64Array {
  const { positions, indices, twins, normals, areas } = surface;
  const sums = new Float64Array(ROW * seeds.length);
  for (let h = 0; h < indices.length; h++) {
    const a = indices[h];
    sums[ROW * labels[a] + 6] += areas[faceOf(h)] / 3;
    if (twins[h] < h || (features !== undefined && (features.edges[h] & CREASE) > 0)) continue;
    const b = indices[nextEdge(h)];
    const apex = indices[previousEdge(twins[h])];
    const x = positions[3 * b] - positions[3 * a];
    const y = positions[3 * b + 1] - positions[3 * a + 1];
    const z = positions[3 * b + 2] - positions[3 * a + 2];
    const rise = dotRows(normals, faceOf(h), apex, positions) - dotRows(normals, faceOf(h), a, positions);
    const weight =
      (Math.sign(rise) * bendBetween(normals, faceOf(h), faceOf(twins[h]))) / (2 * Math.sqrt(x * x + y * y + z * z));
    for (let end = 0; end < 2; end++) {
      const at = ROW * labels[end === 0 ? a : b];
      sums[at] += weight * x * x;
      sums[at + 1] += weight * y * y;
      sums[at + 2] += weight * z * z;
      sums[at + 3] += weight * x * y;
      sums[at + 4] += weight * y * z;
      sums[at + 5] += weight * z * x;
    }
  }
  return sums;
}

/** For each half-edge between patches, half a Gaussian weight of width `scale`. */
function blurWeights(positions: Float64Array, { seeds, indices }: Clusters, scale: number): Float64Array {
  const weights = new Float64Array(indices.length);
  for (let h = 0; h < indices.length; h++) {
    const squared = squaredDistance(positions, seeds[indices[h]], seeds[indices[nextEdge(h)]]);
    weights[h] = Math.exp(-squared / (2 * scale * scale)) / 2;
  }
  return weights;
}

/** Adds to each patch its neighbours. */
function blur(sums: Float64Array, indices: Uint32Array, weights: Float64Array): Float64Array {
  const blurred = sums.slice();
  for (let h = 0; h < indices.length; h++) {
    const a = indices[h];
    const b = indices[nextEdge(h)];
    const weight = weights[h];
    for (let k = 0; k < ROW; k++) {
      blurred[ROW * a + k] += weight * sums[ROW * b + k];
      blurred[ROW * b + k] += weight * sums[ROW * a + k];
    }
  }
  return blurred;
}

/** The largest absolute eigenvalue of the symmetric matrix at `sums[at]`, by the trigonometric solution of its cubic. */
function spectralRadius(sums: Float64Array, at: int): number {
  const mean = (sums[at] + sums[at + 1] + sums[at + 2]) / 3;
  const [x, y, z] = [sums[at] - mean, sums[at + 1] - mean, sums[at + 2] - mean];
  const [xy, yz, zx] = [sums[at + 3], sums[at + 4], sums[at + 5]];
  const spread = Math.sqrt((x * x + y * y + z * z + 2 * (xy * xy + yz * yz + zx * zx)) / 6);
  const determinant = x * y * z + 2 * xy * yz * zx - x * yz * yz - y * zx * zx - z * xy * xy;
  const ratio = determinant / (2 * spread ** 3);
  const cosine = Math.abs(ratio) > 0 ? ratio : 0.0;
  const angle = Math.acos(Math.max(-1, Math.min(1, cosine))) / 3;
  return Math.max(mean + 2 * spread * Math.cos(angle), -mean - 2 * spread * Math.cos(angle + (2 * Math.PI) / 3));
}

function curvaturesOf(
  surface: Facets,
  features: Features | undefined,
  clusters: Clusters,
  weights: Float64Array,
): Float64Array {
  let sums = sumBends(surface, features, clusters);
  for (let pass = 0; pass < 2; pass++) sums = blur(sums, clusters.indices, weights);
  const curvatures = new Float64Array(clusters.seeds.length);
  for (let i = 0; i < curvatures.length; i++) curvatures[i] = spectralRadius(sums, ROW * i) / sums[ROW * i + 6];
  return gather(curvatures, 1, clusters.labels);
}

/**
 * The larger absolute principal curvature at each vertex, in working units, averaged over about `scale` around it or
 * over its own faces, whichever is more. The surface's creases, if it has `features`, do not count. Subdivide first
 * where faces are much longer than the scale.
 */
export function measureCurvature(
  surface: Surface,
  scale: number,
  clusters = clusterVertices(surface, 0.6 * scale),
): Float64Array {
  const weights = blurWeights(surface.positions, clusters, scale);
  return compiled({ curvaturesOf })(surface, surface.features, clusters, weights);
}
