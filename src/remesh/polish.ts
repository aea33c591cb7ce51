// The angle polish: relax everything and mend valences, then search at the faces that are still bad.
import { grown, List } from '../core/arrays.js';
import { tick } from '../core/progress.js';
import { faceOf } from '../mesh/half-edges.js';
import { partChords } from './cuts.js';
import { AIMS, isOutside, missesAim, SOUND, type Window } from './energy.js';
import type { Job } from './job.js';
import { forceCount } from './balance.js';
import { Search } from './search.js';
import { sweep } from './sweeps.js';
import { pinWedges } from './wedges.js';
import { GHOST } from './work-mesh.js';

/** Rounds of three sweeps. */
const ROUNDS = 5;
/** The vertex visits allowed to one search. */
const SEARCH = { fixed: 800_000, perVertex: 40 };
/** Attempts at one face that misses the aim, and at one that is a fault. */
const PATIENCE = 40;
const PATIENCE_WITH_FAULTS = 120;

function relaxAll(job: Job): void {
  for (let round = 0; round < ROUNDS; round++) {
    sweep(job, [round < ROUNDS - 1 ? 'mend' : 'polish', 'polish', 'polish']);
    tick(job.watch, 'polishing', (0.6 * round) / ROUNDS);
  }
}

/** Takes the faces that miss the aim in turns, one attempt each, until none is left or `budget` visits are spent. */
function searchMisses({ mesh, count, watch }: Job, search: Search, aim: Window, budget: number): void {
  let queue = new List(new Int32Array(64));
  for (let h = 0; h < mesh.edgeEnd; h += 3) if (mesh.isReal(h) && missesAim(mesh, h, aim)) queue.push(h);
  let attempts = new Uint8Array(mesh.edgeEnd / 3);
  let queuedIn = new Int32Array(attempts.length);
  const start = search.work;
  const misses = queue.length;
  for (let turn = 1; queue.length > 0 && search.work - start < budget; turn++) {
    const next = new List(new Int32Array(64));
    const requeue = (h: number): void => {
      attempts = grown(attempts, mesh.edgeEnd / 3);
      queuedIn = grown(queuedIn, mesh.edgeEnd / 3);
      if (queuedIn[faceOf(h)] !== turn) next.push(h);
      queuedIn[faceOf(h)] = turn;
    };
    // Once half the budget is gone, the rest is kept for faults.
    const faultsOnly = search.work - start > budget / 2;
    for (const h of queue.items.subarray(0, queue.length)) {
      if (search.work - start >= budget) break;
      if (!mesh.isReal(h) || !missesAim(mesh, h, aim)) continue;
      const tried = attempts[faceOf(h)];
      if (tried >= (isOutside(mesh, h, SOUND) ? PATIENCE_WITH_FAULTS : faultsOnly ? 0 : PATIENCE)) continue;
      attempts[faceOf(h)]++;
      if (search.improve(h, tried + 1, Math.sign(mesh.count - (count ?? mesh.count)))) search.forEachMiss(requeue);
      else requeue(h);
    }
    queue = next;
    tick(watch, 'polishing', 1 - (0.4 * Math.min(misses, queue.length)) / misses);
  }
}

/** Adds or removes vertices, here and there, wherever the angles stay good. */
function settleCount({ mesh, random }: Job, search: Search, count: number): void {
  for (const fussiness of [1.2, 2.5, Infinity]) {
    const limit = search.work + 3000 * Math.abs(mesh.count - count) + 20_000;
    for (; mesh.count !== count && search.work < limit; search.work += 3) {
      const v = random.below(mesh.vertexEnd);
      if (mesh.kinds[v] < GHOST) search.recount(v, Math.sign(count - mesh.count), fussiness);
    }
  }
}

/** The narrowest aim is for meshes of one size with hardly any curves. */
function aimOf({ plan, draft, mesh }: Job): Window {
  const curveLength = plan.ground.curves.arcs.at(-1) ?? 0;
  return plan.ground.sizes || curveLength > 0.005 * mesh.count * draft.scales.scale ? AIMS.graded : AIMS.even;
}

/** Polishes round the vertices that are awake, and ends on the exact count if there is a way to. */
export function polish(job: Job): void {
  const { mesh, editor, relaxer, random, count, budget, plan } = job;
  const aim = aimOf(job);
  const search = new Search(editor, relaxer, random, aim);
  pinWedges(job);
  relaxAll(job);
  searchMisses(job, search, aim, SEARCH.fixed + SEARCH.perVertex * mesh.count);
  if (plan.copyCount > 0) partChords(editor, plan.surface, plan.copies);
  if (count !== undefined) settleCount(job, search, count);
  budget.visits -= search.work;
  if (count === undefined || mesh.count === count) return;
  forceCount(editor, random, count);
  relaxAll(job);
}
