// Triangles and cells in one form, so that one routine draws both.
import { closesRing, edgeRings } from '../../mesh/edge-rings.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Cells, Triangles } from '../scenes/scene.js';

const squaredGap = (p: Int16Array, a: number, b: number): number =>
  (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2;

/** Each face as a piece that it owns. */
export function trianglesAsCells({ positions, indices }: Triangles): Cells {
  const count = indices.length / 3;
  const rings = edgeRings(indices, positions.length / 3);
  return {
    valences: new Uint8Array(count),
    owners: new Uint32Array(count).map((_, face) => face),
    lengths: new Uint8Array(count).fill(3),
    corners: new Int16Array(9 * count).map((_, i) => positions[3 * indices[Math.floor(i / 3)] + (i % 3)]),
    bounds: new Uint8Array(3 * count).map((_, h) => Number(closesRing(rings, h))),
  };
}

/** The barycentric weights of the circumcentre, from the squared sides. In an obtuse face, the longest side's middle. */
function centreWeights(squares: number[]): number[] {
  const sum = squares[0] + squares[1] + squares[2];
  const weights = squares.map((square) => square * (sum - 2 * square));
  const blunt = weights.findIndex((weight) => weight <= 0);
  const total = weights[0] + weights[1] + weights[2];
  return weights.map((weight, k) => (blunt < 0 ? weight / total : k === blunt ? 0 : 0.5));
}

/** The cell of each vertex within its faces. Where no face is obtuse, these are the Voronoi cells on the mesh. */
export function dualCells({ positions, indices }: Triangles): Cells {
  const rings = edgeRings(indices, positions.length / 3);
  const valences = new Uint8ClampedArray(positions.length / 3);
  const corners = new Int16Array(12 * indices.length);
  for (let first = 0; first < indices.length; first += 3) {
    const sides = [first, first + 1, first + 2];
    const weights = centreWeights(
      sides.map((h) => squaredGap(positions, indices[nextEdge(h)], indices[previousEdge(h)])),
    );
    for (let axis = 0; axis < 3; axis++) {
      const at = (h: number): number => positions[3 * indices[h] + axis];
      const centre = weights[0] * at(first) + weights[1] * at(first + 1) + weights[2] * at(first + 2);
      for (const h of sides) {
        corners[12 * h + axis] = at(h);
        corners[12 * h + 3 + axis] = (at(h) + at(nextEdge(h))) / 2;
        corners[12 * h + 6 + axis] = centre;
        corners[12 * h + 9 + axis] = (at(h) + at(previousEdge(h))) / 2;
      }
    }
  }
  for (const vertex of indices) valences[vertex]++;
  for (let h = 0; h < indices.length; h++)
    if (rings[h] === h) valences[indices[h]] = valences[indices[nextEdge(h)]] = 0;
  return {
    valences: new Uint8Array(valences),
    owners: indices,
    lengths: new Uint8Array(indices.length).fill(4),
    corners,
    bounds: new Uint8Array(4 * indices.length).map((_, i) => Number(i % 4 === 1)),
  };
}

/** The mean side of each face. */
export function edgeLengths({ positions, indices }: Triangles): Float32Array {
  const means = new Float32Array(indices.length / 3);
  for (let h = 0; h < indices.length; h++)
    means[faceOf(h)] += Math.sqrt(squaredGap(positions, indices[h], indices[nextEdge(h)])) / 3;
  return means;
}

/** The area of each Voronoi cell. */
export function cellAreas({ valences, owners, lengths, corners }: Cells): Float32Array {
  const areas = new Float32Array(valences.length);
  for (let piece = 0, first = 0; piece < owners.length; first += lengths[piece++]) {
    for (let c = first + 1; c < first + lengths[piece] - 1; c++) {
      const [a, b, across] = [
        squaredGap(corners, first, c),
        squaredGap(corners, first, c + 1),
        squaredGap(corners, c, c + 1),
      ];
      areas[owners[piece]] += Math.sqrt(Math.max(0, 4 * a * b - (a + b - across) ** 2)) / 4;
    }
  }
  return areas;
}
