// What is promised of a remesh, measured on its final coordinates.
import { counted, grouped } from '../../core/numerals.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cornerAngles, measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { measureDistance, type SurfaceDistance } from '../../spatial/distance.js';
import { Bvh } from '../../spatial/bvh.js';
import { piercingFaces } from '../../spatial/piercing.js';
import type { Reference } from '../surface/reference.js';

export interface RemeshQuality extends Topology, Shape, SurfaceDistance {
  /** Faces with an edge through another face, and those of them that are not where the input does the same. */
  piercingFaces: number;
  newPiercingFaces: number;
  /** The topology of the repaired input. */
  input: Topology;
}

export interface Certificate {
  mesh: Mesh;
  tree: Bvh;
  quality: RemeshQuality;
  /** The faces counted in `newPiercingFaces`. */
  piercing: number[];
}

export interface Promises {
  count?: number;
  tolerance?: number;
}

/** With `weld`, vertices at equal positions count as one, as they will for a reader of the file. */
export function certify(mesh: Mesh, reference: Reference, weld: boolean): Certificate {
  const tree = new Bvh(mesh);
  const all = piercingFaces(mesh, tree);
  const piercing = [...all].filter((face) => !reference.crossesItselfNear(mesh, face));
  const quality = {
    ...measureTopology(mesh, { weld }),
    ...measureShape(mesh),
    ...measureDistance(tree, reference.tree),
    piercingFaces: all.length,
    newPiercingFaces: piercing.length,
    input: reference.topology,
  };
  return { mesh, tree, quality, piercing };
}

function placeOf({ positions, indices }: Mesh, corner: number): string {
  const point = positions.subarray(3 * indices[corner], 3 * indices[corner] + 3);
  return `(${Array.from(point, (value) => Number(value.toPrecision(7))).join(', ')})`;
}

/** A remark on those of the `suspects` among the faces that have an angle below 30 degrees, if any do. */
export function smallAngles(mesh: Mesh, suspects: number[]): string[] {
  if (suspects.length === 0) return [];
  const angles = cornerAngles(mesh);
  const corners = suspects.flatMap((face) => [3 * face, 3 * face + 1, 3 * face + 2]).filter((h) => angles[h] < 30);
  const [worst] = corners.sort((a, b) => angles[a] - angles[b]);
  if (worst === undefined) return [];
  return [
    `${counted(corners.length, 'angle')} below 30°, the least ${angles[worst].toFixed(1)}° at ${placeOf(mesh, worst)}; more vertices may help`,
  ];
}

const TOPOLOGY = ['components', 'boundaryLoops', 'euler', 'extraVertexFans'] as const;

/** One sentence for each promise that the mesh does not keep. `folded` lists faces that lie the wrong way up. */
export function brokenPromises(
  { mesh, quality, piercing }: Certificate,
  { count, tolerance }: Promises,
  folded: number[],
): string[] {
  const unmet: string[] = [];
  if (count !== undefined && quality.vertices !== count) {
    unmet.push(`the mesh has ${grouped(quality.vertices)} vertices, not ${grouped(count)}`);
  }
  if (quality.obtuse > 0) {
    const angles = cornerAngles(mesh);
    const worst = angles.reduce((best, angle, corner) => (angle > angles[best] ? corner : best), 0);
    unmet.push(
      `${counted(quality.obtuse, 'obtuse triangle')}; the worst has ${angles[worst].toFixed(2)}° at ${placeOf(mesh, worst)}`,
    );
  }
  if (quality.degenerateFaces > 0) unmet.push(`${counted(quality.degenerateFaces, 'triangle')} without area`);
  const changes = TOPOLOGY.filter((key) => quality[key] !== quality.input[key]);
  if (changes.length > 0) {
    unmet.push(
      `the topology changed: ${changes.map((key) => `${key} ${quality.input[key]} to ${quality[key]}`).join(', ')}`,
    );
  }
  if (piercing.length > 0) {
    unmet.push(
      `${counted(piercing.length, 'new self-intersecting face')}, the first at ${placeOf(mesh, 3 * piercing[0])}`,
    );
  }
  if (folded.length > 0)
    unmet.push(`${counted(folded.length, 'folded face')}, the first at ${placeOf(mesh, 3 * folded[0])}`);
  if (tolerance !== undefined && quality.hausdorff > tolerance) {
    unmet.push(
      `the Hausdorff distance is ${quality.hausdorff.toPrecision(3)} of the diagonal, above the tolerance of ${tolerance}`,
    );
  }
  return unmet;
}
