// Finds the faces of the input that have another sheet near. Only there can an edit make the mesh cross itself.
import { faceOf } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import type { Bvh } from '../../spatial/bvh.js';

/** A face looks along a direction if their dot product is above this. Faces 100 degrees apart still share one. */
const LOOKS_ALONG = 0.25;
/** Towards the faces, edges and corners of a cube; one of each opposite pair. */
const DIRECTIONS = Float64Array.from(
  Array.from({ length: 13 }, (_, i) => [(i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1]).flatMap(
    (direction) => direction.map((value) => value / Math.hypot(...direction)),
  ),
);

/** The directions that row `row` of `normals`, of this `length`, looks along, as bits. Faces of one sheet that share one cannot cross. */
export function directionsOf(normals: Float64Array, row: number, length = 1): number {
  const least = LOOKS_ALONG * length;
  let bits = 0;
  for (let i = 0, at = 0; i < 13; i++, at += 3) {
    const dot =
      normals[3 * row] * DIRECTIONS[at] +
      normals[3 * row + 1] * DIRECTIONS[at + 1] +
      normals[3 * row + 2] * DIRECTIONS[at + 2];
    bits |= (+(dot > least) | (+(dot < -least) << 13)) << i;
  }
  return bits;
}

/** For each node, the directions that all its faces look along. None, if they are of several parts or hold a border. */
function commonDirections({ nodes, order }: Bvh, { normals, parts, twins }: Surface): [Int32Array, Int32Array] {
  const directions = new Int32Array(nodes.length / 2);
  const partOf = new Int32Array(directions.length);
  for (let node = directions.length - 1; node >= 0; node--) {
    const link = nodes[2 * node];
    const count = nodes[2 * node + 1];
    const part = (partOf[node] = count > 0 ? parts[order[link]] : partOf[link]);
    let bits = count > 0 ? -1 : partOf[node + 1] === part ? directions[node + 1] & directions[link] : 0;
    for (let i = link; i < link + count; i++) {
      const h = 3 * order[i];
      const inner = Math.min(twins[h], twins[h + 1], twins[h + 2]) >= 0;
      bits &= inner && parts[faceOf(h)] === part ? directionsOf(normals, order[i]) : 0;
    }
    directions[node] = bits;
  }
  return [directions, partOf];
}

/**
 * 1 for each face that may have another sheet within `reach`. Faces of one part that all look along one direction,
 * with no border among them, are one sheet. `tree` has the faces of `surface`.
 */
export function crowdedFaces(tree: Bvh, surface: Surface, reach: number): Uint8Array {
  const { nodes, order, boxes } = tree;
  const [directions, partOf] = commonDirections(tree, surface);
  const marked = new Uint8Array(directions.length);
  const width = (node: number): number =>
    Math.max(
      boxes[6 * node + 3] - boxes[6 * node],
      boxes[6 * node + 4] - boxes[6 * node + 1],
      boxes[6 * node + 5] - boxes[6 * node + 2],
    );
  const isFinal = (node: number): boolean => nodes[2 * node + 1] > 0 || width(node) < reach;
  const visit = (a: number, b: number): void => {
    if ((marked[a] && marked[b]) || (directions[a] & directions[b] && partOf[a] === partOf[b])) return;
    let gap = 0;
    for (let k = 0; k < 3; k++)
      gap += Math.max(0, boxes[6 * a + k] - boxes[6 * b + 3 + k], boxes[6 * b + k] - boxes[6 * a + 3 + k]) ** 2;
    if (gap > reach * reach) return;
    const opened = isFinal(b) || (!isFinal(a) && width(a) > width(b)) ? a : b;
    if (isFinal(opened)) marked[a] = marked[b] = 1;
    else if (a === b) {
      visit(a + 1, a + 1);
      visit(nodes[2 * a], nodes[2 * a]);
      visit(a + 1, nodes[2 * a]);
    } else {
      visit(opened + 1, a + b - opened);
      visit(nodes[2 * opened], a + b - opened);
    }
  };
  visit(0, 0);
  const crowded = new Uint8Array(order.length);
  for (let node = 0; node < marked.length; node++) {
    const link = nodes[2 * node];
    if (marked[node] && nodes[2 * node + 1] === 0) marked[node + 1] = marked[link] = 1;
    for (let i = link; marked[node] && i < link + nodes[2 * node + 1]; i++) crowded[order[i]] = 1;
  }
  return crowded;
}
