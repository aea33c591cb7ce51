// The figures of a remesh, measured on its final coordinates.
import { tick, type Watch } from '../../core/progress.js';
import { roundAsWritten } from '../../io/rounding.js';
import { toCaller, toWorking } from '../../mesh/frame.js';
import type { Mesh } from '../../mesh/mesh.js';
import { measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { type Bvh, treeOf } from '../../spatial/bvh.js';
import { measureDistance, type SurfaceDistance } from '../../spatial/distance.js';
import { piercingFaces } from '../../spatial/piercing.js';
import { compiled } from '../../wasm/compiled.js';
import type { Plan } from '../plan.js';
import { callerPositions, type Overlay, partTouchingVertices } from '../surface/overlay.js';
import type { Reference } from '../surface/reference.js';
import { foldedFaces } from './folds.js';

/** The figures of a remesh, measured on its final coordinates. */
export interface RemeshQuality extends Topology, Shape, SurfaceDistance {
  /** Faces that pass through or overlap another, and those of them that are not where the input's sheets cross or touch. */
  piercingFaces: number;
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
  /** Of that mesh, in working coordinates. */
  tree: Bvh;
  quality: RemeshQuality;
}

/** Finds the folds and crossings of the mesh in `tree`, which is in working coordinates. */
export function checkValidity(tree: Bvh, reference: Reference): Validity {
  const { positions, indices } = tree.mesh;
  const all = piercingFaces(tree.mesh, tree);
  const isNew = (f: number): boolean =>
    !reference.contacts.reaches(positions, indices[3 * f], indices[3 * f + 1], indices[3 * f + 2]);
  return {
    piercingFaces: all.length,
    crossing: [...all].filter(isNew),
    folded: [...compiled({ foldedFaces })(tree.mesh, reference)],
  };
}

/** Measures `overlay`, after parting any of its vertices that a reader would weld. */
export function certify(overlay: Overlay, { surface, reference, format, weld }: Plan, watch: Watch): Certificate {
  tick(watch, 'checking', 0);
  const { indices } = overlay;
  const write = (): Float64Array => roundAsWritten(callerPositions(overlay, surface), format);
  let positions = write();
  if (partTouchingVertices(overlay, positions)) positions = write();
  const mesh = { positions, indices };
  const tree = treeOf({ positions: toWorking(surface.frame, positions), indices });
  const validity = checkValidity(tree, reference);
  const distances = measureDistance(tree, reference.tree);
  const [x, y, z] = toCaller(surface.frame, Float64Array.from(distances.worst));
  const quality: RemeshQuality = {
    ...measureTopology(mesh, { weld: weld || format === 'stl' }),
    ...measureShape(mesh),
    ...distances,
    worst: [x, y, z],
    diagonal: distances.diagonal * surface.frame.scale,
    piercingFaces: validity.piercingFaces,
    newPiercingFaces: validity.crossing.length,
    input: reference.topology,
  };
  return { ...validity, overlay, mesh, tree, quality };
}
