// The angle polish: relax everything and mend valences, then search at the faces that are still bad.

import { tick } from '../../core/progress.js';
import { compiled } from '../../wasm/compiled.js';
import { pinWedges } from '../features/wedges.js';
import type { Remesher } from '../remesher.js';
import { BadFaces, faultsAmong, leastAngle } from './bad-faces.js';
import { type Aim, AIMS, cosDegrees } from './energy.js';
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

/** The least angle is raised in steps of degrees, if it is in this range, until the visits are spent or some steps have failed. */
const RAISING = { from: 30, to: 43, step: 1.5, visits: 300_000, failures: 6 };
/** Beyond this many vertices, the last touches take more time than they are worth, and a round for faults more than their repair. */
export const AFFORDABLE = 15_000;

function relaxAll(remesher: Remesher): void {
  (remesher.plan.hurried ? SCHEDULE.slice(0, 1) : SCHEDULE).forEach((passes, round) => {
    sweep(remesher, passes);
    tick(remesher.watch, 'polishing', (0.6 * round) / SCHEDULE.length);
  });
}

const badFaces = ({ binding }: Remesher, search: Search, faultsOnly: boolean, eligible?: Uint8Array): BadFaces =>
  new (compiled({ BadFaces }))(binding, search, faultsOnly, eligible);

/** Takes the bad faces in turns, until none is left or worth trying, or `visits` are spent. Returns how many are left. */
function searchAt(remesher: Remesher, search: Search, visits: number, faces: BadFaces): number {
  const limit = search.work + visits;
  const misses = faces.queue.list.length;
  while (faces.queue.list.length > 0 && search.work < limit) {
    faces.takeTurns(remesher.count ?? -1, limit);
    tick(remesher.watch, 'polishing', 1 - (0.4 * Math.min(misses, faces.queue.list.length)) / misses);
  }
  return faces.givenUp + faces.queue.list.length;
}

/** Faults come first. Where many stay, the mesh will be refined or repaired, and the lesser misses can wait. */
function searchMisses(remesher: Remesher, search: Search): void {
  const { count } = remesher.mesh;
  const visits = Math.min(SEARCH.fixed, 50_000 + 250 * count) + SEARCH.perVertex * count;
  let misses = badFaces(remesher, search, false);
  const { items, length } = misses.queue.list;
  if (compiled({ faultsAmong })(remesher.binding, items.subarray(0, length), true).length > 0) {
    if (searchAt(remesher, search, visits, badFaces(remesher, search, true)) >= 10) return;
    misses = badFaces(remesher, search, false);
  }
  searchAt(remesher, search, visits, misses);
}

function settleCount({ mesh, count }: Remesher, search: Search): void {
  if (count === undefined) return;
  for (const greatestCost of [1.2, 2.5, Infinity]) {
    const visits = Math.min(3000 * Math.abs(mesh.count - count), SEARCH.fixed / 2 + SEARCH.perVertex * mesh.count);
    search.settleCount(count, greatestCost, visits + 20_000);
  }
}

/** The narrowest aim is for meshes of one size with hardly any curves. */
function aimOf({ plan, binding, mesh }: Remesher): Aim {
  if (plan.input.curves.hasCreases) return AIMS.creased;
  const curveLength = plan.input.curves.arcs.at(-1) ?? 0;
  return plan.input.sizes || curveLength > 0.005 * mesh.count * binding.scales.scale ? AIMS.graded : AIMS.even;
}

function startSearch(remesher: Remesher, aim = aimOf(remesher)): Search {
  return new (compiled({ Search }))(remesher.editor, remesher.relaxer, remesher.random, aim);
}

/** Searches at the few sharpest faces alone, for as long as that raises the least angle. Returns the search that guards it. */
function raiseLeastAngle(remesher: Remesher, first: Search): Search {
  const { free, curved } = aimOf(remesher);
  let search = first;
  for (
    let spent = 0, failures = 0, before = 0;
    spent < RAISING.visits && failures < RAISING.failures;
    spent += search.work
  ) {
    const least = compiled({ leastAngle })(remesher.binding);
    if (least < RAISING.from || least >= RAISING.to) break;
    if (least < before + RAISING.step / 4) failures++;
    before = least;
    const small = cosDegrees(least + RAISING.step);
    search = startSearch(remesher, { free: { ...free, small }, curved: { ...curved, small } });
    search.work += remesher.mesh.count / 8;
    searchAt(remesher, search, RAISING.visits / 3, badFaces(remesher, search, false));
  }
  return search;
}

/** Polishes round the vertices that are awake, and ends on the exact count if that is easy. */
export function polish(remesher: Remesher): void {
  const search = startSearch(remesher);
  compiled({ pinWedges })(remesher);
  relaxAll(remesher);
  if (!remesher.plan.hurried) searchMisses(remesher, search);
  settleCount(remesher, search);
  if (remesher.mesh.count < AFFORDABLE && !remesher.plan.hurried)
    settleCount(remesher, raiseLeastAngle(remesher, search));
}

/** Searches at the faults at the vertices that are `eligible` or new, and leaves the rest of the mesh as it is. */
export function mendFaces(remesher: Remesher, eligible: Uint8Array): void {
  const search = startSearch(remesher);
  searchAt(
    remesher,
    search,
    SEARCH.fixed + SEARCH.perVertex * remesher.mesh.count,
    badFaces(remesher, search, true, eligible),
  );
  settleCount(remesher, search);
}
