// The angle polish: relax everything and mend valences, then search at the faces that are still bad.

import { tick } from '../../core/progress.js';
import { crossAt } from '../../geometry/vectors.js';
import { KEPT } from '../features/curves.js';
import { pinWedges } from '../features/wedges.js';
import { GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import type { Remesher } from '../remesher.js';
import type { Binding } from '../surface/binding.js';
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

/** More faults than this mean detail that a longer search does not cure. */
export const FEW_FAULTS = 40;
/** A face is left to the repair if it is lower than this share of the least size allowed there. */
const TOO_LOW = 0.6;

const normal = new Float64Array(3);

/** Whether no refinement can help the face of `h`: it is below the detail or the least size, or all its sides are kept. */
export function isOutOfReach(binding: Binding, h: number): boolean {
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
export function polish(remesher: Remesher): void {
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
