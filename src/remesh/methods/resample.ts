// Moves a finished mesh onto the points of a sampler. Every step is a safe edit, so the topology cannot change.
import type { int } from '../../core/int.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';
import type { PointSet } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import { sampleSurface } from '../../sample/on-surface.js';
import { compiled } from '../../wasm/compiled.js';
import type { Binding } from '../surface/binding.js';
import type { Remesher } from '../remesher.js';
import { compact } from '../halfedge/layout.js';
import { pull } from '../optimize/pull.js';
import { removeVertex } from '../sizing/resize.js';
import { FREE, GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** A vertex is on its sample if it is within this many diagonals. */
const ARRIVED = 1e-13;

/** For each face of the input, a free vertex nearby on the same side of every curve, or -1. */
function nearbyVertices({ mesh, input }: Binding): Int32Array {
  const nearby = new Int32Array(input.indices.length / 3).fill(-1);
  const queue: number[] = [];
  for (let v = 0; v < mesh.count; v++) {
    if (mesh.kinds[v] !== FREE) continue;
    if (nearby[mesh.inputFaces[v]] < 0) queue.push(mesh.inputFaces[v]);
    nearby[mesh.inputFaces[v]] = v;
  }
  for (const face of queue) {
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      if (input.passages[h] < 0 || nearby[faceOf(input.twins[h])] >= 0) continue;
      nearby[faceOf(input.twins[h])] = nearby[face];
      queue.push(faceOf(input.twins[h]));
    }
  }
  return nearby;
}

/** The edge out of `v` whose far end is nearest to the point. */
function edgeTowards(mesh: HalfedgeMesh, v: int, point: Float64Array, freeOnly: boolean): int {
  const first = mesh.outgoing[v];
  let best = -1;
  let least = Infinity;
  let h = first;
  do {
    const w = mesh.head(h);
    if (freeOnly ? mesh.kinds[w] !== FREE : mesh.kinds[w] === GHOST) continue;
    const squared = squaredDistance(mesh.positions, w, 0, point);
    if (squared >= least) continue;
    least = squared;
    best = h;
  } while ((h = mesh.turn(h)) !== first);
  return best;
}

function nearestFree(mesh: HalfedgeMesh, start: int, point: Float64Array): int {
  for (let v = start; ;) {
    const h = edgeTowards(mesh, v, point, true);
    if (
      h < 0 ||
      squaredDistance(mesh.positions, mesh.head(h), 0, point) >= squaredDistance(mesh.positions, v, 0, point)
    )
      return v;
    v = mesh.head(h);
  }
}

/**
 * Puts `v` on a sample that safe steps could not reach, as those keep every face turned the way the input is. It is
 * still refused if the sample is not nearby, or if it would make a crossing.
 */
function placeExactly({ mesh, binding }: Remesher, v: int, point: Float64Array, face: int): void {
  if (squaredDistance(mesh.positions, v, 0, point) > mesh.sizes[v] ** 2) return;
  const from = mesh.positions.slice(3 * v, 3 * v + 3);
  const inputFace = mesh.inputFaces[v];
  binding.walker.project(face, point[0], point[1], point[2]);
  binding.placeAtWalker(v);
  if (binding.guard.allowsMove(v, from, inputFace)) return;
  binding.walker.project(inputFace, from[0], from[1], from[2]);
  binding.placeAtWalker(v);
}

/**
 * Replaces the free vertices by samples, which begin from `start` if that is given. Vertices on curves, and those that
 * resolve a small feature, stay. Returns what the caller should know of the start.
 */
export function resample(remesher: Remesher, start?: PointSet): string[] {
  const { surface, method, seed, polish } = remesher.plan;
  const { mesh, binding, editor } = remesher;
  compact(mesh);
  const old = mesh.count;
  const taken = Uint8Array.from({ length: old }, (_, v) =>
    mesh.kinds[v] !== FREE || mesh.sizes[v] < 0.75 * binding.scales.scale * mesh.fields[v] ? 1 : 0,
  );
  const kept = Int32Array.from(taken.keys()).filter((v) => taken[v]);
  const count = remesher.count ?? old;
  if (kept.length >= count) return start ? ['the start is not used: curves and small features take all vertices'] : [];
  const fixed = { positions: gather(mesh.positions, 3, kept), faces: kept.map((v) => mesh.inputFaces[v]) };
  const { onProgress, signal } = remesher.watch;
  // Push-pull runs on the mesh itself, later. Until then its start stays as it is, as it does under mps.
  const sampling = { method: method === 'ppo' ? 'mps' : method, count, seed, start, onProgress, signal };
  const samples = sampleSurface(surface, kept.length > 0 ? { ...sampling, fixed } : sampling);
  const behind: [vertex: number, sample: number][] = [];
  const nearby = nearbyVertices(binding);
  for (let i = kept.length; i < count; i++) {
    const point = samples.positions.subarray(3 * i, 3 * i + 3);
    if (nearby[samples.faces[i]] < 0) continue;
    let v = (nearby[samples.faces[i]] = compiled({ nearestFree })(mesh, nearby[samples.faces[i]], point));
    if (v < old && !taken[v]) taken[v] = 1;
    else if ((v = editor.split(compiled({ edgeTowards })(mesh, v, point, false), 0.5)) < 0) continue;
    compiled({ pull })(remesher, v, point, ARRIVED);
    if (squaredDistance(mesh.positions, v, 0, point) > ARRIVED * ARRIVED) behind.push([v, i]);
  }
  for (const leeway of [1, 1, 3]) {
    for (let v = 0; v < old && mesh.count > count; v++) {
      if (!taken[v] && mesh.kinds[v] === FREE) compiled({ removeVertex })(editor, v, Infinity, 3, leeway);
    }
  }
  for (const [v, i] of behind) {
    const point = samples.positions.subarray(3 * i, 3 * i + 3);
    compiled({ pull })(remesher, v, point, ARRIVED);
    if (!polish && method !== 'ppo') placeExactly(remesher, v, point, samples.faces[i]);
  }
  editor.restoreAll();
  mesh.awake.fill(1);
  return samples.warnings;
}
