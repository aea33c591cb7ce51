// What to do about a problem. It follows the cause that the result shows, and a count is named only once it has worked.
import { grouped } from '../../core/numerals.js';
import { tick, type Watch } from '../../core/progress.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { measureShape } from '../../mesh/shape.js';
import { measureTopology } from '../../mesh/topology.js';
import { KEPT } from '../features/curves.js';
import type { Settings } from '../options.js';
import type { Plan } from '../plan.js';
import type { Outcome } from '../stages.js';
import type { Certificate } from './certificate.js';
import type { Problem } from './problems.js';

/** The work allowed to the first run and all trials of other counts, in vertex visits: about twenty seconds'. */
const TRIAL_BUDGET = 3_500_000;
/** A trial takes at least this many for each vertex. */
const VISITS_PER_VERTEX = 100;
/** A count that is named is at most this many times one that fails. */
const BRACKET = 1.5;

/** Rounds down to two digits. */
const plain = (count: number): number => {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return step * Math.floor(count / step);
};

/**
 * A count that keeps every promise and is near one that does not, if the budget allows finding it. `attempt` is the
 * very run that the caller would get.
 */
export function findWorkingCount(
  failed: number,
  first: Outcome,
  attempt: (count: number, watch: Watch) => Outcome,
  watch: Watch,
): number | undefined {
  let [spent, last, working] = [first.work, first, Infinity];
  while (working > BRACKET * failed) {
    if (spent + last.work > TRIAL_BUDGET) return undefined;
    // A run that fails for want of vertices ends with about as many as it needs.
    const higher = Math.max(BRACKET * failed, failed + 2, 1.15 * last.certificate.quality.vertices);
    const count = Math.max(failed + 1, plain(working < Infinity ? Math.sqrt(failed * working) : higher));
    if (spent + VISITS_PER_VERTEX * count > TRIAL_BUDGET) return undefined;
    const onProgress = (): void => tick(watch, 'looking for a count that works', spent / TRIAL_BUDGET);
    last = attempt(count, { onProgress });
    spent += last.work;
    if (last.problems.length === 0) working = count;
    else failed = count;
  }
  return working;
}

/** Whether the problem is at a kept edge, or beside one. */
function isAtKeptEdge(
  { code, faces }: Problem,
  { overlay: { indices, firmness, sizes } }: Certificate,
  { count = 0 }: Plan,
): boolean {
  // Nothing else keeps vertices from being added.
  if (code === 'count') return sizes.length < count && firmness.includes(KEPT);
  const isKept = new Uint8Array(sizes.length);
  firmness.forEach((firm, h) => firm === KEPT && (isKept[indices[h]] = isKept[indices[nextEdge(h)]] = 1));
  return faces.some((face) => indices.subarray(3 * face, 3 * face + 3).some((v) => isKept[v]));
}

/** Whether the mesh is free of the problem before the file's format rounds it. */
function isFromRounding({ code }: Problem, { overlay, quality }: Certificate, { rounding }: Plan): boolean {
  if (rounding === 0) return false;
  if (code === 'topology') return measureTopology(overlay).euler === quality.input.euler;
  const { obtuse, degenerateFaces } = measureShape(overlay);
  return (code === 'obtuse' || code === 'flat') && obtuse + degenerateFaces === 0;
}

/** Whether more vertices might mend the problem. */
export const dependsOnCount = (problem: Problem, certificate: Certificate, plan: Plan): boolean =>
  !isFromRounding(problem, certificate, plan) && !isAtKeptEdge(problem, certificate, plan);

/** One sentence on what to try. `workingCount` is a count that was seen to work. */
export function adviceOn(
  problem: Problem,
  certificate: Certificate,
  plan: Plan,
  settings: Settings,
  workingCount?: number,
): string {
  const { code } = problem;
  if (isFromRounding(problem, certificate, plan))
    return `${plan.format} holds single precision and loses too much here; try OBJ, PLY or OFF`;
  if (workingCount !== undefined) return `the count is too low for this shape; ${workingCount} vertices work`;
  if (!settings.polish) return 'try again with the polish';
  if (isAtKeptEdge(problem, certificate, plan)) {
    return code === 'max-edge'
      ? 'a kept edge is longer than that, or leaves no room for shorter ones; try keeping less'
      : 'a kept edge is too long for any mesh of this count without obtuse angles; try splitting it in the input, or keeping less';
  }
  if (code === 'distance') return 'try a larger tolerance, or keep sharp edges with a crease angle';
  if (settings.detail === 0 && code !== 'count')
    return 'the input has detail too small to mesh here; try a detail above 0';
  if (plan.count !== undefined && !plan.flexible) {
    const { components } = certificate.quality.input;
    const parts = components > Math.max(10, plan.count / 100) ? `, which has ${grouped(components)} parts` : '';
    return `the count is too low for this shape${parts}; try giving no count, or a larger detail`;
  }
  return 'the input has slivers or sheets too close to mesh here; try a larger detail, or mend the input at that place';
}
