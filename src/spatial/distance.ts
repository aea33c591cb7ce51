// Distances between two surfaces. Both trees must have faces, and the reference must have some extent.
import { type Kernel, runBlocks } from '../parallel/kernel.js';
import { nextEdge } from '../mesh/half-edges.js';
import { DistanceBound, type Excess } from './distance-bound.js';
import { type Bvh, MANY_FACES, openBvh, type BvhData } from './bvh.js';

/** Distances are fractions of the diagonal of the reference's bounding box. */
export interface SurfaceDistance {
  /** The root mean square distance over the area of one surface to the other: the greater of the two directions. */
  rms: number;
  /** The two-sided Hausdorff distance, as a proven upper bound that is about 0.01% above it. */
  hausdorff: number;
  /** The greatest distance from a vertex of the mesh to the reference. */
  vertexOffSurface: number;
  /** The point, on either surface, that is farthest from the other. */
  worst: [number, number, number];
  /** The diagonal of the reference's bounding box, in its own units. */
  diagonal: number;
}

/** A place where two surfaces are too far apart. */
export interface FarPlace {
  /** The face of the mesh that holds the point, or is nearest to it if the point is on the reference. */
  face: number;
  point: [number, number, number];
  /** As a fraction of the reference's diagonal. */
  distance: number;
}

/** The steps of the R2 sequence (Roberts 2018), which spreads probes evenly within faces. */
const STEP_U = 0.7548776662466927;
const STEP_V = 0.5698402909980532;

/** The root mean square and the greatest distance to `target`, over probes spread evenly on the area of `source`. */
function probe(source: Bvh, target: Bvh, probes: number): { rms: number; greatest: number } {
  const { mesh, order } = source;
  const { positions, indices } = mesh;
  const hasArea = source.areaUpTo[order.length - 1] > 0;
  const areaUpTo = hasArea ? source.areaUpTo : source.areaUpTo.map((_, i) => i + 1);
  const step = areaUpTo[order.length - 1] / probes;
  let sum = 0;
  let greatest = 0;
  for (let k = 0, i = 0, hint = -1; k < probes; k++) {
    while (areaUpTo[i] < (k + 0.5) * step) i++;
    const a = 3 * indices[3 * order[i]];
    const b = 3 * indices[3 * order[i] + 1];
    const c = 3 * indices[3 * order[i] + 2];
    const spread = Math.sqrt(k * STEP_U - Math.floor(k * STEP_U));
    const u = spread * (k * STEP_V - Math.floor(k * STEP_V));
    const v = spread - u;
    hint = target.nearest(
      positions[a] + u * (positions[b] - positions[a]) + v * (positions[c] - positions[a]),
      positions[a + 1] + u * (positions[b + 1] - positions[a + 1]) + v * (positions[c + 1] - positions[a + 1]),
      positions[a + 2] + u * (positions[b + 2] - positions[a + 2]) + v * (positions[c + 2] - positions[a + 2]),
      hint,
    );
    sum += target.found[3];
    greatest = Math.max(greatest, target.found[3]);
  }
  return { rms: Math.sqrt(sum / probes), greatest: Math.sqrt(greatest) };
}

/** The greatest distance from a vertex to `reference`, in its diagonals. Below 1e-12 it is only an upper bound. */
export function vertexOffSurface(tree: Bvh, reference: Bvh): number {
  const { positions, indices } = tree.mesh;
  const { order } = tree;
  const { diagonal, found } = reference;
  const isDone = new Uint8Array(positions.length / 3);
  const point = new Float64Array(3);
  let greatest = 0;
  for (let i = 0, hint = -1; i < order.length; i++) {
    for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) {
      if (isDone[indices[h]]) continue;
      isDone[indices[h]] = 1;
      for (let k = 0; k < 3; k++) point[k] = positions[3 * indices[h] + k];
      hint = reference.near(point, Math.max(greatest, 1e-12 * diagonal), hint);
      greatest = Math.max(greatest, Math.sqrt(found[3]));
    }
  }
  return greatest / diagonal;
}

type Pair = [mesh: BvhData, reference: BvhData];

const isLarge = (tree: Bvh, reference: Bvh): boolean => tree.order.length + reference.order.length >= MANY_FACES;
const pack = (tree: Bvh, reference: Bvh): Pair => [
  tree.pack(isLarge(tree, reference)),
  reference.pack(isLarge(tree, reference)),
];

interface Proof {
  pair: Pair;
  /** Each block is a side of `pair`, and a range of its faces. */
  ranges: [side: number, start: number, end: number][];
  ceiling: number;
  /** Whether the ceiling rises to cover what is found, so that only the last excess of a block counts. */
  rising: boolean;
}

/** Each block gives its excesses, with the face of the mesh for each. */
export const PROOF: Kernel<Proof, (Excess & { face: number })[]> = {
  name: 'proof',
  open:
    ({ pair, ranges, ceiling, rising }) =>
    (block) => {
      const [side, start, end] = ranges[block];
      const worst = new Map<number, Excess & { face: number }>();
      const bound = new DistanceBound(openBvh(pair[side]), openBvh(pair[1 - side]), ceiling, (excess) => {
        const face = side === 0 ? excess.sourceFace : excess.targetFace;
        const key = rising ? 0 : face;
        if (rising) bound.ceiling = excess.ceiling;
        if (excess.distance > (worst.get(key)?.distance ?? -1)) worst.set(key, { ...excess, face });
      });
      bound.search(start, end);
      return [...worst.values()];
    },
};

function prove(tree: Bvh, reference: Bvh, ceiling: number, rising: boolean): (Excess & { face: number })[] {
  const pair = pack(tree, reference);
  const ranges: Proof['ranges'] = [];
  for (const side of [1, 0]) {
    const faces = pair[side].order.length;
    const parts = isLarge(tree, reference) ? 8 : 1;
    for (let k = 0; k < parts; k++)
      ranges.push([side, Math.floor((k * faces) / parts), Math.floor(((k + 1) * faces) / parts)]);
  }
  const proof = { pair, ranges, ceiling, rising };
  if (isLarge(tree, reference)) return runBlocks(PROOF, proof, ranges.length).flat();
  const inward = PROOF.open(proof)(0);
  return [...inward, ...PROOF.open({ ...proof, ceiling: (rising && inward[0]?.ceiling) || ceiling })(1)];
}

/** Compares a mesh with its reference. `probes` is the number of points on each that the RMS is taken over. */
export function measureDistance(tree: Bvh, reference: Bvh, { probes = 10_000 } = {}): SurfaceDistance {
  const { diagonal } = reference;
  const outward = probe(tree, reference, probes);
  const inward = probe(reference, tree, probes);
  // Starting just under the worst probe saves work, and the search is still sure to come upon a worst point.
  let ceiling = 0.999 * Math.max(outward.greatest, inward.greatest);
  const first = 3 * tree.mesh.indices[0];
  let worst = Array.from(tree.mesh.positions.subarray(first, first + 3)) as Excess['point'];
  for (const excess of prove(tree, reference, ceiling, true))
    if (excess.ceiling > ceiling) ({ ceiling, point: worst } = excess);
  return {
    rms: Math.max(outward.rms, inward.rms) / diagonal,
    hausdorff: ceiling / diagonal,
    vertexOffSurface: vertexOffSurface(tree, reference),
    worst,
    diagonal,
  };
}

/** The worst of the `places` at each face, worst first. */
function worstPerFace(places: FarPlace[], diagonal: number): FarPlace[] {
  const worst = new Map<number, FarPlace>();
  for (const { face, point, distance } of places.sort((a, b) => b.distance - a.distance)) {
    if (!worst.has(face)) worst.set(face, { face, point, distance: distance / diagonal });
  }
  return [...worst.values()];
}

/**
 * The places where the two surfaces are farther apart than `tolerance`, a fraction of the reference's diagonal, or
 * within about 0.01% of that: at most one for each face of the mesh, worst first. An empty list proves that the
 * Hausdorff distance is at most `tolerance`.
 */
export function placesBeyond(tree: Bvh, reference: Bvh, tolerance: number): FarPlace[] {
  return worstPerFace(prove(tree, reference, tolerance * reference.diagonal, false), reference.diagonal);
}

/** Like `placesBeyond` and far quicker, but no proof: it tries only the reference's vertices and the mesh's mid-edges. */
export function probesBeyond(tree: Bvh, reference: Bvh, tolerance: number): FarPlace[] {
  const reach = tolerance * reference.diagonal;
  const places: FarPlace[] = [];
  const point = new Float64Array(3);
  for (const [source, target] of [
    [reference, tree],
    [tree, reference],
  ]) {
    const { positions, indices } = source.mesh;
    const isDone = new Uint8Array(positions.length / 3);
    for (let i = 0, hint = -1; i < source.order.length; i++) {
      const face = source.order[i];
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        const a = indices[h];
        const b = source === tree ? indices[nextEdge(h)] : a;
        if (source === tree ? a > b : isDone[a]) continue;
        isDone[a] = 1;
        for (let k = 0; k < 3; k++) point[k] = 0.5 * (positions[3 * a + k] + positions[3 * b + k]);
        hint = target.near(point, reach, hint);
        if (target.found[3] <= reach * reach) continue;
        const distance = Math.sqrt(target.found[3]);
        places.push({ face: source === tree ? face : hint, point: [point[0], point[1], point[2]], distance });
      }
    }
  }
  return worstPerFace(places, reference.diagonal);
}
