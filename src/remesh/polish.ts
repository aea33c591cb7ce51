// The angle polish: relax everything and mend valences, then search at the faces that are still bad.
import { grown, List } from '../core/arrays.js';
import { tick } from '../core/progress.js';
import { faceOf } from '../mesh/half-edges.js';
import { isOutside, missesAim, SOUND, type Window } from './energy.js';
import type { Job } from './job.js';
import { forceCount } from './balance.js';
import { Search } from './search.js';
import { mendValence } from './valence.js';
import { FREE, GHOST } from './work-mesh.js';

const SWEEPS = 16;
/** Attempts at one face that misses the aim, and at one that is a fault. */
const PATIENCE = 40;
const PATIENCE_WITH_FAULTS = 120;

function relaxAll({ mesh, editor, relaxer, watch }: Job): void {
  const { kinds, valences, awake } = mesh;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const mend = sweep % 3 === 0 && sweep < SWEEPS - 4;
    for (let v = 0; v < mesh.vertexEnd; v++) {
      if (!awake[v] || kinds[v] >= GHOST) continue;
      if (mend && (valences[v] > 6 || valences[v] < 5 || kinds[v] !== FREE)) mendValence(editor, v);
      relaxer.polish(v);
    }
    tick(watch, 'polishing', (0.6 * sweep) / SWEEPS);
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
  if (process.env.DBG) console.error('  misses', misses, (process.cpuUsage().user / 1e3) | 0);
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

/** Polishes round the vertices that are awake, and ends on the exact count if there is a way to. */
export function polish(job: Job, aim: Window): void {
  const { mesh, editor, relaxer, random, count } = job;
  const search = new Search(editor, relaxer, random, aim);
  relaxAll(job);
  searchMisses(job, search, aim, 1_500_000 + 100 * mesh.count);
  if (process.env.DBG)
    console.error(
      '  searched',
      search.trials,
      search.work,
      'debt',
      mesh.count - count!,
      (process.cpuUsage().user / 1e3) | 0,
    );
  if (count === undefined) return;
  settleCount(job, search, count);
  if (process.env.DBG)
    console.error(
      '  settled',
      search.trials,
      search.work,
      'debt',
      mesh.count - count!,
      (process.cpuUsage().user / 1e3) | 0,
    );
  if (mesh.count === count) return;
  forceCount(editor, random, count);
  relaxAll(job);
}
