import { boxAround } from '../../geometry/boxes.js';
import { naming } from '../../core/errors.js';
import { type OptionTable, resolveOptions } from '../../core/options.js';
import { tick, type Watch } from '../../core/progress.js';
import { type MeshLike, toMesh } from '../../io/convert/mesh-like.js';
import { CREASE_OPTION, type FeatureOptions, findFeatures } from '../../mesh/features/features.js';
import type { Mesh } from '../../mesh/mesh.js';
import { measureRegions, type RegionFigures } from '../../mesh/regions/areas.js';
import { prepareSurface, WELD_OPTIONS, type WeldOptions } from '../../mesh/prepare.js';
import { measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { countOnes, usedVertices, weld } from '../../mesh/weld.js';
import { measureDistance, type SurfaceDistance, vertexOffSurface } from '../../spatial/distance.js';
import { treeOf } from '../../spatial/bvh.js';
import { featureToEdge } from '../../spatial/feature-distance.js';
import { piercingFaces } from '../../spatial/piercing.js';
import { runCompiled, withOutsideListener } from '../../wasm/run.js';

/** The definitions of `QualityOptions`. */
export const QUALITY_OPTIONS = {
  crease: {
    ...CREASE_OPTION,
    default: 'off',
    summary: "the reference's edges sharper than this count as features, beside its borders",
  },
  probes: { kind: 'count', min: 1, max: 1e8, default: 100_000, summary: 'points on each surface for the RMS distance' },
  ...WELD_OPTIONS,
} as const satisfies OptionTable;

/** The options of `quality`. */
export interface QualityOptions extends WeldOptions, Watch {
  /** The surface that the mesh should be close to. */
  reference?: MeshLike;
  /** The reference's edges sharper than this many degrees count as features, beside its borders. Default: `'off'`. */
  crease?: FeatureOptions['crease'];
  /** The points on each surface for the RMS distance. Default: 100,000. */
  probes?: number;
}

/** The figures of a mesh. A point cloud has only the counts, the box and `vertexOffSurface`. */
export interface Quality extends Partial<Topology & Shape & SurfaceDistance> {
  /** Distinct positions that a face uses; for a point cloud, all points. */
  vertices: number;
  /** The number of triangles. */
  faces: number;
  /** Vertices as the mesh lists them. */
  listedVertices: number;
  /** How many of those no face uses. */
  unusedVertices?: number;
  /** The least and the greatest x, y and z of the listed vertices. */
  bbox: [number[], number[]];
  /** Faces with an edge through another face. */
  piercingFaces?: number;
  /** The greatest distance from a border or crease of the reference to an edge of the mesh. */
  featureToEdge?: number;
  /** The faces and area of each region, if the mesh has any. */
  regions?: RegionFigures[];
  /** The topology of the reference. */
  input?: Topology;
}

function boxOf(positions: Float64Array): Quality['bbox'] {
  const box = Array.from(boxAround(positions));
  return [box.slice(0, 3), box.slice(3)];
}

/** Faces that share no vertex have no connectivity to trust, so they are welded whatever is `asked`. */
const isWelded = ({ positions, indices }: Mesh, asked: boolean): boolean =>
  asked || countOnes(usedVertices(indices, positions.length / 3)) === indices.length;

/** Each point as a face without extent. */
function asFaces(positions: Float64Array): Mesh {
  return { positions, indices: new Uint32Array(positions.length).map((_, h) => h / 3) };
}

/**
 * Measures a mesh as it is: nothing is repaired, though vertices at equal positions count as one. The figures are
 * those of Table 2 in Ahmed 2017, with topology and self-intersections. Distances are fractions of the diagonal of the
 * reference's bounding box. Throws a `DataError` if either mesh is malformed, or the reference has no area.
 *
 * @example
 * const { obtuse, angleMin, genus } = quality(await readMesh('meshes/bracket.stl'));
 * console.log(obtuse, angleMin, genus);
 */
export function quality(meshLike: MeshLike, options: QualityOptions = {}): Quality {
  return runCompiled(() => measure(meshLike, withOutsideListener(options)));
}

function measure(meshLike: MeshLike, options: QualityOptions): Quality {
  const {
    reference: referenceLike,
    crease,
    probes,
    weld: welding,
  } = resolveOptions(QUALITY_OPTIONS, options, ['reference']);
  const listed = toMesh(meshLike);
  const reference =
    referenceLike && naming('the reference', () => prepareSurface(toMesh(referenceLike), { weld: welding }).surface);
  const listedVertices = listed.positions.length / 3;
  const extent = { listedVertices, bbox: boxOf(listed.positions) };
  if (listed.indices.length === 0) {
    const cloud = { vertices: listedVertices, faces: 0, ...extent };
    if (!reference) return cloud;
    return {
      ...cloud,
      vertexOffSurface: vertexOffSurface(treeOf(asFaces(listed.positions)), treeOf(reference.source)),
    };
  }

  tick(options, 'measuring', 0);
  const mesh = isWelded(listed, welding) ? weld(listed) : listed;
  const regions = measureRegions(listed);
  const tree = treeOf(mesh);
  const figures = {
    ...measureTopology(mesh, { weld: false }),
    ...extent,
    unusedVertices: usedVertices(listed.indices, listedVertices).reduce(
      (unused, flag) => unused - flag,
      listedVertices,
    ),
    ...measureShape(mesh),
    piercingFaces: piercingFaces(mesh, tree).length,
    ...(regions.length > 0 && { regions }),
  };
  if (!reference) return figures;
  tick(options, 'measuring', 0.4);
  return {
    ...figures,
    ...measureDistance(tree, treeOf(reference.source), { probes }),
    featureToEdge: featureToEdge(tree, reference, findFeatures(reference, { crease }).edges),
    input: measureTopology(reference.source, { weld: isWelded(reference.source, welding) }),
  };
}
