// Distances between two surfaces. Both trees must have faces, and the reference must have some extent.
import { type Kernel, runBlocks } from '../parallel/kernel.js';
import { compiled, scoped } from '../wasm/compiled.js';
import { DistanceBound, EXCESS } from './distance-bound.js';
import { Bvh, MANY_FACES } from './bvh.js';
import { farthestVertex, probe, probeBeyond, type Probed } from './probes.js';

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

/** The greatest distance from a vertex to `reference`, in its diagonals. Below 1e-12 it is only an upper bound. */
export const vertexOffSurface = (tree: Bvh, reference: Bvh): number =>
  compiled({ farthestVertex }, tree)(tree, reference);

const isLarge = (tree: Bvh, reference: Bvh): boolean => tree.order.length + reference.order.length >= MANY_FACES;

/** A view of `built` that another thread may search in. */
const viewOf = (built: Bvh): Bvh => new (compiled({ Bvh }, built))(built.mesh, built);

interface Proof {
  tree: Bvh;
  reference: Bvh;
  /** Each block is a range of the faces of the reference if `inward`, and else of the mesh. */
  ranges: { inward: boolean; start: number; end: number }[];
  ceiling: number;
  rising: boolean;
}

interface Proven {
  ceiling: number;
  /** With distances in the meshes' units. */
  places: FarPlace[];
}

function placesOf(excesses: Float64Array, inward: boolean): FarPlace[] {
  const worst = new Map<number, FarPlace>();
  for (let at = 0; at < excesses.length; at += EXCESS) {
    const [face, distance] = [excesses[at + (inward ? 5 : 4)], excesses[at + 3]];
    if (distance > (worst.get(face)?.distance ?? -1))
      worst.set(face, { face, point: [excesses[at], excesses[at + 1], excesses[at + 2]], distance });
  }
  return [...worst.values()];
}

/** The proof of a bound on the distance, as a kernel. */
export const PROOF: Kernel<Proof, Proven> = {
  name: 'proof',
  isCompiled: true,
  open:
    ({ tree, reference, ranges, ceiling, rising }) =>
    (block) =>
      scoped(() => {
        const { inward, start, end } = ranges[block];
        const [source, target] = (inward ? [reference, tree] : [tree, reference]).map(viewOf);
        const bound = new (compiled({ DistanceBound }, tree))(source, target, ceiling, rising);
        bound.search(start, end);
        const { items, length } = bound.excesses;
        return { ceiling: bound.ceiling, places: placesOf(items.subarray(0, length), inward) };
      }),
};

function prove(tree: Bvh, reference: Bvh, ceiling: number, rising: boolean): Proven[] {
  tree.survey();
  reference.survey();
  const parts = isLarge(tree, reference) ? 12 : 1;
  const ranges: Proof['ranges'] = [];
  for (const inward of [true, false]) {
    const faces = (inward ? reference : tree).order.length;
    for (let k = 0; k < parts; k++)
      ranges.push({ inward, start: Math.floor((k * faces) / parts), end: Math.floor(((k + 1) * faces) / parts) });
  }
  const proof = { tree, reference, ranges, ceiling, rising };
  if (parts > 1) return runBlocks(PROOF, proof, ranges.length);
  const inward = PROOF.open(proof)(0);
  return [inward, PROOF.open({ ...proof, ceiling: inward.ceiling })(1)];
}

/** The probes from the mesh, those from the reference, and the mesh's vertices, whose `rms` is not measured. */
export const PROBES: Kernel<{ tree: Bvh; reference: Bvh; probes: number }, Probed> = {
  name: 'probes',
  isCompiled: true,
  open:
    ({ tree, reference, probes }) =>
    (block) => {
      const [source, target] = (block === 1 ? [reference, tree] : [tree, reference]).map(viewOf);
      return block < 2
        ? compiled({ probe }, tree)(source, target, probes)
        : { rms: NaN, greatest: vertexOffSurface(source, target) };
    },
};

/** Compares a mesh with its reference. `probes` is the number of points on each that the RMS is taken over. */
export function measureDistance(tree: Bvh, reference: Bvh, { probes = 10_000 } = {}): SurfaceDistance {
  const { diagonal } = reference;
  const data = { tree, reference, probes };
  const [outward, inward, vertices] = scoped(() => runBlocks(PROBES, data, 3, { alone: !isLarge(tree, reference) }));
  // Starting just under the worst probe saves work, and the search is still sure to come upon a worst point.
  let ceiling = 0.999 * Math.max(outward.greatest, inward.greatest);
  const first = 3 * tree.mesh.indices[0];
  let worst = Array.from(tree.mesh.positions.subarray(first, first + 3)) as FarPlace['point'];
  for (const proven of prove(tree, reference, ceiling, true))
    if (proven.ceiling > ceiling) [ceiling, worst] = [proven.ceiling, proven.places[0].point];
  return {
    rms: Math.max(outward.rms, inward.rms) / diagonal,
    hausdorff: ceiling / diagonal,
    vertexOffSurface: vertices.greatest,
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
  const places = prove(tree, reference, tolerance * reference.diagonal, false).flatMap((proven) => proven.places);
  return worstPerFace(places, reference.diagonal);
}

/** Like `placesBeyond` and far quicker, but no proof: it tries only the reference's vertices and the mesh's mid-edges. */
export function probesBeyond(tree: Bvh, reference: Bvh, tolerance: number): FarPlace[] {
  const reach = tolerance * reference.diagonal;
  const inward = placesOf(compiled({ probeBeyond }, tree)(reference, tree, reach, false), true);
  const outward = placesOf(compiled({ probeBeyond }, tree)(tree, reference, reach, true), false);
  return worstPerFace([...inward, ...outward], reference.diagonal);
}
