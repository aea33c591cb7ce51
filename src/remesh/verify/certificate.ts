// The figures of a remesh, measured on its final coordinates.
import { tick, type Watch } from '../../core/progress.js';
import { roundAsWritten } from '../../io/rounding.js';
import { toCaller, toWorking } from '../../mesh/frame.js';
import type { Mesh } from '../../mesh/mesh.js';
import { type Shape } from '../../mesh/shape.js';
import { type Topology } from '../../mesh/topology.js';
import type { Triangles } from '../../mesh/triangles.js';
import { type Bvh, treeOf } from '../../spatial/bvh.js';
import { type FarPlace, measureDistance, placesBeyond, type SurfaceDistance } from '../../spatial/distance.js';
import { piercingFaces } from '../../spatial/piercing.js';
import { compiled, scoped } from '../../wasm/compiled.js';
import type { Plan } from '../plan.js';
import { callerPositions, type Overlay, partTouchingVertices } from '../surface/overlay.js';
import type { Reference } from '../surface/reference.js';
import { foldedFaces } from './folds.js';
import { measureResult } from './measures.js';

/** The figures of a remesh, measured on its final coordinates. */
export interface RemeshQuality extends Topology, Shape, SurfaceDistance {
  /** Faces that pass through or overlap another. */
  piercingFaces: number;
  /** Those of them that are not where the input's sheets cross or touch. */
  newPiercingFaces: number;
  /** The topology of the repaired input. */
  input: Topology;
}

/** The faces of a mesh that break the first rank. */
export interface Validity {
  piercingFaces: number;
  crossing: number[];
  folded: number[];
}

/** A mesh as it will be written, and all that was measured on it. */
export interface Certificate extends Validity {
  overlay: Overlay;
  /** In the caller's coordinates, as the file's format will round them. */
  mesh: Mesh;
  quality: RemeshQuality;
}

function findCrossings(tree: Bvh, { contacts }: Reference): Omit<Validity, 'folded'> {
  const { positions, indices } = tree.mesh;
  const all = piercingFaces(tree.mesh, tree);
  const isNew = (f: number): boolean =>
    !contacts.reaches(positions, indices[3 * f], indices[3 * f + 1], indices[3 * f + 2]);
  return { piercingFaces: all.length, crossing: [...all].filter(isNew) };
}

/** Finds the folds and crossings of a mesh in working coordinates. */
export function checkValidity(mesh: Triangles, reference: Reference): Validity {
  return scoped(() => {
    const tree = treeOf(mesh);
    tree.survey();
    return {
      ...findCrossings(tree, reference),
      folded: [...compiled({ foldedFaces })(tree.mesh, tree.rings, reference)],
    };
  });
}

/** As in `placesBeyond`, for a mesh in working coordinates. */
export const farPlaces = (mesh: Triangles, { reference }: Plan, tolerance: number): FarPlace[] =>
  scoped(() => placesBeyond(treeOf(mesh), reference.tree, tolerance));

/** The mesh of a certificate in working coordinates, with the rounding of its format. */
export const asWritten = ({ mesh }: Certificate, { surface }: Plan): Triangles => ({
  positions: toWorking(surface.frame, mesh.positions),
  indices: mesh.indices,
});

/** Measures `overlay`, after parting any of its vertices that a reader would weld. */
export function certify(overlay: Overlay, plan: Plan, watch: Watch): Certificate {
  const { surface, reference, format, weld } = plan;
  tick(watch, 'checking', 0);
  const { indices } = overlay;
  const write = (): Float64Array => roundAsWritten(callerPositions(overlay, surface), format);
  let positions = write();
  const hasTouched = partTouchingVertices(overlay, positions);
  if (hasTouched) positions = write();
  // Where welding is promised and no two vertices touched, there is nothing to weld.
  const isWelded = weld ? hasTouched : format === 'stl';
  return scoped(() => {
    const [tree, topology, shape, folded] = measureResult({ positions, indices }, isWelded, plan);
    const { piercingFaces: piercing, crossing } = findCrossings(tree, reference);
    const distances = measureDistance(tree, reference.tree);
    const [x, y, z] = toCaller(surface.frame, Float64Array.from(distances.worst));
    const quality: RemeshQuality = {
      ...topology,
      ...shape,
      ...distances,
      worst: [x, y, z],
      diagonal: distances.diagonal * surface.frame.scale,
      piercingFaces: piercing,
      newPiercingFaces: crossing.length,
      input: reference.topology,
    };
    return { piercingFaces: piercing, crossing, folded: [...folded], overlay, mesh: { positions, indices }, quality };
  });
}
