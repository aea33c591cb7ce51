// The angle polish: relax everything and mend valences, then search at the faces that are still bad.

import { tick } from '../../core/progress.js';
import { crossAt } from '../../geometry/vectors.js';
import { Bvh } from '../../spatial/bvh.js';
import { placesBeyond } from '../../spatial/distance.js';
import { KEPT } from '../features/curves.js';
import { pinWedges } from '../features/wedges.js';
import { GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import { USUAL_TOLERANCE } from '../sizing/goal.js';
import type { Remesher } from '../remesher.js';
import { followCaps } from '../sizing/density.js';
import { mendFarPlaces, refineFace } from '../sizing/fidelity.js';
import type { Binding } from '../surface/binding.js';
import { extract } from '../surface/extract.js';
import type { Overlay } from '../surface/overlay.js';
import { type Aim, AIMS, isOutside, missesAim, SOUND } from './energy.js';
import { Search } from './search.js';
import { type Pass, sweep } from './sweeps.js';

const SCHEDULE: Pass[][] = [
  ['mend', 'polish', 'polish'],
  ['mend', 'even', 'even', 'even'],
  ['mend', 'even', 'even', 'even'],
  ['mend', 'polish', 'polish', 'polish'],
  ['polish', 'polish', 'polish'],
];
/** The vertex visits allowed to one search. */
const SEARCH = { fixed: 400_000, perVertex: 15 };
/** Attempts at one face that misses the aim, and at one that is a fault. */
const PATIENCE = 40;
const PATIENCE_WITH_FAULTS = 120;
const HURRIED = 3;

/** Rounds of refining and polishing: for a promised distance, for one that is not, with a size given and without, and for faults, which the repair can take. */
const ROUNDS = { promised: 10, distance: 4, flexible: 1, faults: 6, many: 2 };
/** More faults than this mean detail that finer edges do not cure, and the repair takes them all. */
const FEW_FAULTS = 40;
/** Unless the count is free, the faults are this share of the faces, and there are fewer vertices than this. */
const THIN_SHARE = 0.01;
const AFFORDABLE = 15_000;
/** A distance that is not promised may be passed by this factor before that is worth a round. */
const GRACE = 1.13;
/** A face is left to the repair if it is lower than this share of the least size allowed there. */
const TOO_LOW = 0.6;

const normal = new Float64Array(3);

/** Whether no refinement can help the face of `h`: it is below the detail or the least size, or all its sides are kept. */
function isOutOfReach(binding: Binding, h: number): boolean {
  const { mesh, scales, input } = binding;
  const { corners, tags } = mesh;
  const longest = Math.max(mesh.length(h), mesh.length(h + 1), mesh.length(h + 2));
  const height = crossAt(mesh.positions, corners[h], corners[h + 1], corners[h + 2], normal) / longest;
  const isKept = (e: number): boolean => tags[e] >= 0 && input.curves.firmness[tags[e] >> 1] === KEPT;
  const lowest = Math.max(binding.detailAt(corners[h]), TOO_LOW * scales.least);
  return height < Math.min(lowest, 0.3 * longest) || (isKept(h) && isKept(h + 1) && isKept(h + 2));
}

function relaxAll(remesher: Remesher): void {
  (remesher.plan.hurried ? SCHEDULE.slice(0, 1) : SCHEDULE).forEach((passes, round) => {
    sweep(remesher, passes);
    tick(remesher.watch, 'polishing', (0.6 * round) / SCHEDULE.length);
  });
}

function facesThat(mesh: HalfedgeMesh, holds: (h: number) => boolean): number[] {
  const faces: number[] = [];
  for (let h = 0; h < mesh.edgeEnd; h += 3) if (mesh.isReal(h) && holds(h)) faces.push(h);
  return faces;
}

/**
 * Takes the faces that `isBad` in turns, one attempt each, until none is left, each has had `patience` attempts, or
 * `visits` are spent. Returns how many are left.
 */
function searchAt(
  remesher: Remesher,
  search: Search,
  isBad: (h: number) => boolean,
  patience: number,
  visits: number,
): number {
  const { mesh, count, watch } = remesher;
  let queue = facesThat(mesh, isBad);
  const attempts = new Map<number, number>();
  const limit = search.work + visits;
  const misses = queue.length;
  let givenUp = 0;
  while (queue.length > 0 && search.work < limit) {
    const next = new Set<number>();
    for (const h of queue) {
      if (!mesh.isReal(h) || !isBad(h)) continue;
      const tries = (attempts.get(h) ?? 0) + 1;
      attempts.set(h, tries);
      // Many faults call for a finer mesh or the repair, not for a longer search.
      if (
        tries > (givenUp + queue.length > 4 * FEW_FAULTS ? HURRIED : givenUp + queue.length > 15 ? PATIENCE : patience)
      )
        givenUp++;
      else if (search.work >= limit || !search.improve(h, tries, Math.sign(mesh.count - (count ?? mesh.count))))
        next.add(h);
      else search.forEachMiss((miss) => next.add(miss));
    }
    queue = [...next];
    tick(watch, 'polishing', 1 - (0.4 * Math.min(misses, queue.length)) / misses);
  }
  return givenUp + queue.length;
}

/** Faults come first. Where many stay, the mesh will be refined or repaired, and the lesser misses can wait. */
function searchMisses(remesher: Remesher, search: Search, aim: Aim): void {
  const { mesh, binding } = remesher;
  const visits = Math.min(SEARCH.fixed, 50_000 + 250 * mesh.count) + SEARCH.perVertex * mesh.count;
  const isFault = (h: number): boolean => isOutside(mesh, h, SOUND) && !isOutOfReach(binding, h);
  const faults = searchAt(remesher, search, isFault, PATIENCE_WITH_FAULTS, visits);
  const misses = (h: number): boolean => missesAim(mesh, h, aim) && !isOutOfReach(binding, h);
  if (faults < 10) searchAt(remesher, search, misses, PATIENCE, visits);
}

/** Adds or removes vertices, here and there, wherever the angles stay good. */
function settleCount({ mesh, random }: Remesher, search: Search, count: number): void {
  for (const greatestCost of [1.2, 2.5, Infinity]) {
    const limit =
      search.work +
      Math.min(3000 * Math.abs(mesh.count - count), SEARCH.fixed / 2 + SEARCH.perVertex * mesh.count) +
      20_000;
    for (; mesh.count !== count && search.work < limit; search.work += 3) {
      const v = random.below(mesh.vertexEnd);
      if (mesh.kinds[v] < GHOST) search.recount(v, Math.sign(count - mesh.count), greatestCost);
    }
  }
}

/** The narrowest aim is for meshes of one size with hardly any curves. */
function aimOf({ plan, binding, mesh }: Remesher): Aim {
  if (plan.input.curves.hasCreases) return AIMS.creased;
  const curveLength = plan.input.curves.arcs.at(-1) ?? 0;
  return plan.input.sizes || curveLength > 0.005 * mesh.count * binding.scales.scale ? AIMS.graded : AIMS.even;
}

/** Polishes round the vertices that are awake, and ends on the exact count if that is easy. */
function polish(remesher: Remesher): void {
  const { editor, relaxer, random } = remesher;
  const aim = aimOf(remesher);
  const search = new Search(editor, relaxer, random, aim);
  pinWedges(remesher);
  relaxAll(remesher);
  if (!remesher.plan.hurried) searchMisses(remesher, search, aim);
  if (remesher.count !== undefined) settleCount(remesher, search, remesher.count);
}

/** Searches at the faults among the faces that are `eligible`, and leaves the rest of the mesh as it is. */
export function mendFaces(remesher: Remesher, eligible: (h: number) => boolean): void {
  const { mesh, editor, relaxer, random } = remesher;
  const search = new Search(editor, relaxer, random, aimOf(remesher));
  const isFault = (h: number): boolean => eligible(h) && isOutside(mesh, h, SOUND);
  searchAt(remesher, search, isFault, PATIENCE_WITH_FAULTS, SEARCH.fixed + SEARCH.perVertex * mesh.count);
  if (remesher.count !== undefined) settleCount(remesher, search, remesher.count);
}

/** Polishes, and refines round the faults and far places that are left, until there are none or that stops helping. */
export function polishInRounds(remesher: Remesher): Overlay {
  const { mesh, binding, plan } = remesher;
  const { tolerance } = binding.scales;
  const isFixed = plan.count !== undefined && !plan.flexible;
  for (let round = 0, before = Infinity; ; round++) {
    polish(remesher);
    const result = extract(binding);
    const unsound = result.edges.filter((h) => isOutside(mesh, h, SOUND));
    const faults = unsound.filter((h) => !isOutOfReach(binding, h));
    const isPromised = plan.tolerance !== undefined;
    const isClean = faults.length <= FEW_FAULTS;
    const isChasing = isPromised || (isClean && round < (plan.flexible ? ROUNDS.flexible : ROUNDS.distance));
    const goal = Math.max(tolerance, 0.5 * binding.scales.least, isChasing ? 0 : USUAL_TOLERANCE);
    const rounds = isPromised || plan.flexible ? ROUNDS.promised : ROUNDS.distance;
    const far =
      round < rounds && (isPromised || !plan.hurried)
        ? placesBeyond(new Bvh(result), plan.reference.tree, 0.95 * goal)
        : [];
    const isFar = far[0]?.distance > (isPromised ? 0.97 : GRACE) * goal;
    const isCheap = mesh.count < AFFORDABLE && binding.scales.least === 0;
    const isWorthIt =
      isCheap && faults.length === unsound.length && faults.length < 2 * THIN_SHARE * result.edges.length;
    const isNeeded = isCheap && !isFixed && faults.length > THIN_SHARE * result.edges.length && round < ROUNDS.many;
    const refines = faults.length > 0 && (isWorthIt || isNeeded) && round < ROUNDS.faults && faults.length <= before;
    if (!refines && !isFar) return result;
    before = faults.length;
    mesh.awake.fill(0);
    if (refines) for (const h of faults) refineFace(binding, h, 0.7);
    if (isFar) mendFarPlaces(remesher, result, far, 0.8 * goal);
    followCaps(remesher);
  }
}
