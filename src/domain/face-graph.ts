import { List, sequence } from '../core/arrays.js';
import { DisjointSets } from '../core/disjoint-sets.js';
import { distance } from '../geometry/vectors.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';

/** Connected groups of faces, and one edge of the mesh, a door, between each two groups that touch. */
export interface FaceGraph {
  groupOf: Int32Array;
  /** Group g has the doors from `starts[g]` up to `starts[g + 1]`. */
  starts: Int32Array;
  /** For each door: its half-edge, and the group beyond. */
  doors: Int32Array;
}

/** Joins small faces that touch within each cube of a grid. */
function groupFaces(
  { positions, indices, twins, areas }: Surface,
  cube: number,
): { labels: Int32Array; count: number } {
  const side = Math.ceil(2 / cube) + 1;
  const keys = new Float64Array(areas.length);
  for (let face = 0; face < keys.length; face++) {
    const [a, b, c] = [indices[3 * face], indices[3 * face + 1], indices[3 * face + 2]];
    for (let axis = 0; axis < 3; axis++)
      keys[face] = keys[face] * side + Math.floor((positions[3 * a + axis] + 1) / cube);
    if (Math.max(distance(positions, a, b), distance(positions, a, c)) > cube) keys[face] = NaN;
  }
  const sets = new DisjointSets(keys.length);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] > h && keys[faceOf(h)] === keys[faceOf(twins[h])]) sets.join(faceOf(h), faceOf(twins[h]));
  }
  return sets.label();
}

/** The graph of a surface at the scale of `cube`. For 0, each face is a group. */
export function faceGraph(surface: Surface, cube: number): FaceGraph {
  const { twins, glued, areas } = surface;
  const { labels, count } =
    cube > 0 ? groupFaces(surface, cube) : { labels: sequence(areas.length), count: areas.length };
  const firsts = new Int32Array(count).fill(-1);
  const nexts = new Int32Array(areas.length);
  for (let face = 0; face < nexts.length; face++) {
    nexts[face] = firsts[labels[face]];
    firsts[labels[face]] = face;
  }
  const starts = new Int32Array(count + 1);
  const doors = new List(new Int32Array(6 * count));
  const reachedFrom = new Int32Array(count).fill(-1);
  for (let group = 0; group < count; group++) {
    reachedFrom[group] = group;
    for (let face = firsts[group]; face >= 0; face = nexts[face]) {
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        for (let across = twins[h] >= 0 ? twins[h] : glued[h]; across >= 0 && across !== h; across = glued[across]) {
          const beyond = labels[faceOf(across)];
          if (reachedFrom[beyond] === group) continue;
          reachedFrom[beyond] = group;
          doors.push(h);
          doors.push(beyond);
        }
      }
    }
    starts[group + 1] = doors.length / 2;
  }
  return { groupOf: labels, starts, doors: doors.items };
}
