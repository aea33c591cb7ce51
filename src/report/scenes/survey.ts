// What is measured of a mesh for a verdict, and where its faults are.
import { edgeRings, isPair } from '../../mesh/edge-rings.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cornerAngles, measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import type { Bvh } from '../../spatial/bvh.js';
import type { SurfaceDistance } from '../../spatial/distance.js';
import { piercingFaces } from '../../spatial/piercing.js';

/** The figures of a verdict. Distances are known only beside an input. */
export interface Figures extends Topology, Shape, Partial<SurfaceDistance> {
  piercingFaces: number;
  /** Of a remesh: those that are not where the input crosses itself too. */
  newPiercingFaces?: number;
}

/** The faces that have one fault, and the point where it shows best. */
export interface Place {
  at: ArrayLike<number>;
  faces: ArrayLike<number>;
}

/** A mesh's figures, and the place of each fault that it has. */
export interface Survey {
  figures: Figures;
  places: Partial<Record<'obtuse' | 'thin' | 'border' | 'junction' | 'misoriented' | 'crossing', Place>>;
}

/** The mean of the vertices at these corners. */
export function middleOf({ positions, indices }: Mesh, corners: readonly number[]): number[] {
  return [0, 1, 2].map((k) => corners.reduce((sum, h) => sum + positions[3 * indices[h] + k] / corners.length, 0));
}

/** The centre of a face. */
export const centreOf = (mesh: Mesh, face: number): number[] => middleOf(mesh, [3 * face, 3 * face + 1, 3 * face + 2]);

/** The faces of the corners with a positive `excess`. `pointOf` places the corner with the greatest. */
function placeOf(mesh: Mesh, excess: (h: number) => number, pointOf: (h: number) => number[]): Place | undefined {
  const faces: number[] = [];
  let worst = -1;
  let greatest = 0;
  for (let h = 0; h < mesh.indices.length; h++) {
    const amount = excess(h);
    if (amount > 0 && faces.at(-1) !== faceOf(h)) faces.push(faceOf(h));
    if (amount > greatest) [worst, greatest] = [h, amount];
  }
  return worst < 0 ? undefined : { at: pointOf(worst), faces };
}

/** Measures a welded mesh. */
export function measure(tree: Bvh, crossing = piercingFaces(tree.mesh, tree)): Figures {
  return { ...measureTopology(tree.mesh, { weld: false }), ...measureShape(tree.mesh), piercingFaces: crossing.length };
}

/** Measures a welded mesh, and finds its faults. */
export function survey(tree: Bvh): Survey {
  const { mesh } = tree;
  const { indices } = mesh;
  const angles = cornerAngles(mesh);
  const rings = edgeRings(indices, mesh.positions.length / 3);
  const crossing = piercingFaces(mesh, tree);
  const atCorner = (h: number): number[] => middleOf(mesh, [h]);
  const edges = (isFaulty: (h: number) => boolean): Place | undefined =>
    placeOf(
      mesh,
      (h) => Number(isFaulty(h)),
      (h) => middleOf(mesh, [h, nextEdge(h)]),
    );
  const places = {
    obtuse: placeOf(mesh, (h) => angles[h] - 90 - 1e-6, atCorner),
    thin: placeOf(
      mesh,
      (h) => 30 - angles[h],
      (h) => centreOf(mesh, faceOf(h)),
    ),
    border: edges((h) => rings[h] === h),
    junction: edges((h) => rings[h] !== h && !isPair(rings, h)),
    misoriented: edges((h) => isPair(rings, h) && indices[rings[h]] === indices[h]),
    crossing: crossing.length > 0 ? { at: centreOf(mesh, crossing[0]), faces: crossing } : undefined,
  };
  return { figures: measure(tree, crossing), places };
}
