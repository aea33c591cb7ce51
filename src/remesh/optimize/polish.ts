// The angle polish: relax everything and mend valences, then search at the faces that are still bad.

import { tick } from '../../core/progress.js';
import { TIGHT } from '../features/curves.js';
import { partChords } from '../features/cuts.js';
import { AIMS, isOutside, missesAim, SOUND, type Aim } from './energy.js';
import type { Remesher } from '../remesher.js';
import { forceCount } from '../sizing/balance.js';
import { Search } from './search.js';
import { type Pass, sweep } from './sweeps.js';
import { pinWedges } from '../features/wedges.js';
import { GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

const SCHEDULE: Pass[][] = [
  ['mend', 'polish', 'polish'],
  ['mend', 'even', 'even', 'even'],
  ['mend', 'even', 'even', 'even'],
  ['mend', 'polish', 'polish', 'polish'],
  ['polish', 'polish', 'polish'],
];
/** The vertex visits allowed to one search. */
const SEARCH = { fixed: 800_000, perVertex: 40 };
/** Attempts at one face that misses the aim, and at one that is a fault. */
const PATIENCE = 40;
const PATIENCE_WITH_FAULTS = 120;

function relaxAll(remesher: Remesher): void {
  SCHEDULE.forEach((passes, round) => {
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
      // Many faults call for a finer mesh, not for a longer search.
      if (tries > (givenUp + queue.length > 15 ? PATIENCE : patience)) givenUp++;
      else if (search.work >= limit || !search.improve(h, tries, Math.sign(mesh.count - (count ?? mesh.count))))
        next.add(h);
      else search.forEachMiss((miss) => next.add(miss));
    }
    queue = [...next];
    tick(watch, 'polishing', 1 - (0.4 * Math.min(misses, queue.length)) / misses);
  }
  return givenUp + queue.length;
}

/** Faults come first. Where many stay, the mesh will be refined again, and the lesser misses can wait. */
function searchMisses(remesher: Remesher, search: Search, aim: Aim): void {
  const { mesh } = remesher;
  const visits = Math.min(SEARCH.fixed, 50_000 + 250 * mesh.count) + SEARCH.perVertex * mesh.count;
  const isFault = (h: number): boolean => isOutside(mesh, h, SOUND);
  remesher.givenUp = remesher.trial && facesThat(mesh, isFault).length > 0.01 * mesh.count + 120;
  if (remesher.givenUp) return;
  const faults = searchAt(remesher, search, isFault, PATIENCE_WITH_FAULTS, visits);
  if (faults < 10) searchAt(remesher, search, (h) => missesAim(mesh, h, aim), PATIENCE, visits / 3);
}

/** Adds or removes vertices, here and there, wherever the angles stay good. */
function settleCount({ mesh, random }: Remesher, search: Search, count: number): void {
  for (const greatestCost of [1.2, 2.5, Infinity]) {
    const limit = search.work + 3000 * Math.abs(mesh.count - count) + 20_000;
    for (; mesh.count !== count && search.work < limit; search.work += 3) {
      const v = random.below(mesh.vertexEnd);
      if (mesh.kinds[v] < GHOST) search.recount(v, Math.sign(count - mesh.count), greatestCost);
    }
  }
}

/** The narrowest aim is for meshes of one size with hardly any curves. */
function aimOf({ plan, binding, mesh }: Remesher): Aim {
  if (plan.input.curves.kinds.includes(TIGHT)) return AIMS.creased;
  const curveLength = plan.input.curves.arcs.at(-1) ?? 0;
  return plan.input.sizes || curveLength > 0.005 * mesh.count * binding.scales.scale ? AIMS.graded : AIMS.even;
}

function reachCount(remesher: Remesher, search: Search, count: number): void {
  settleCount(remesher, search, count);
  if (remesher.mesh.count === count) return;
  forceCount(remesher.editor, remesher.random, count);
  relaxAll(remesher);
}

/** Polishes round the vertices that are awake, and ends on the exact count if there is a way to. */
export function polish(remesher: Remesher): void {
  const { mesh, editor, relaxer, random, count, plan } = remesher;
  const aim = aimOf(remesher);
  const search = new Search(editor, relaxer, random, aim);
  pinWedges(remesher);
  relaxAll(remesher);
  searchMisses(remesher, search, aim);
  // Any edit may make a chord, and the topology outranks the count, so parting chords comes last.
  for (let tries = 0; tries < 5 && !remesher.givenUp; tries++) {
    if (count !== undefined) reachCount(remesher, search, count);
    if (plan.copyCount > 0) partChords(editor, plan.surface, plan.copies, random);
    if (plan.copyCount === 0 || mesh.count === (count ?? mesh.count)) break;
  }
  remesher.visitsLeft -= search.work;
}
