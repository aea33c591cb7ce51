// Repairs a polished mesh if it needs that, and again if its certificate then shows a fault. Parting vertices that touch,
// and rounding, come after the repair, and its probes may miss the farthest place.
import type { Watch } from '../../core/progress.js';
import { measureShape } from '../../mesh/shape.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import { scoped } from '../../wasm/compiled.js';
import type { Polished } from '../optimize/rounds.js';
import type { Plan } from '../plan.js';
import { USUAL_DISTANCE } from '../sizing/goal.js';
import { type Overlay, partTouchingVertices } from '../surface/overlay.js';
import { asWritten, type Certificate, certify, checkValidity, farPlaces } from '../verify/certificate.js';
import { findProblems } from '../verify/problems.js';
import { FLAT_DEGREES } from './cost.js';
import { Repair } from './repair.js';

const PASSES = 4;
/** Once the vertex visits so far are above this, about half a minute's, a pass only makes the mesh valid. */
const MOST_WORK = 10_000_000;
/** The earlier stages count as this many for each vertex, up to a bound, so that a very large mesh gets its passes too. */
const EARLIER = { perVertex: 60, most: 3_600_000 };

/** Whether the polish has left no small or nearly obtuse angle, no long edge and no vertex too many or too few. */
function looksSound(polished: Overlay, given: Certificate | undefined, count: number | undefined, plan: Plan): boolean {
  const { angleMin, angleMax, edgeMax } = given?.quality ?? measureShape(polished);
  const longest = plan.scales.longest * (given ? plan.surface.frame.scale : 1);
  const vertices = polished.sizes.length;
  return angleMin > 30 && angleMax < 89.5 && edgeMax < 0.9999 * longest && (count ?? vertices) === vertices;
}

const isValid = ({ crossing, folded, quality }: Certificate): boolean =>
  crossing.length + folded.length === 0 && quality.angleMin >= FLAT_DEGREES;

/** The mesh with its certificate, and the vertex visits that it took. `count` is the number of vertices to end on. */
export function repairFaults(
  { overlay: polished, certificate: given }: Polished,
  count: number | undefined,
  plan: Plan,
  watch: Watch,
): { certificate: Certificate; work: number } {
  const farthest = plan.tolerance ?? (plan.flexible ? USUAL_DISTANCE : Infinity);
  const isDone = (certificate: Certificate): boolean =>
    certificate.quality.hausdorff <= farthest && findProblems(certificate, plan).every(({ code }) => code === 'count');
  let certificate = looksSound(polished, given, count, plan) ? (given ?? certify(polished, plan, watch)) : undefined;
  const earlier = Math.min(EARLIER.most, EARLIER.perVertex * polished.sizes.length);
  // Not even equilateral faces with the longest edges allowed would do with fewer vertices.
  const fewest = plan.surface.area / (HEXAGON_AREA * plan.scales.longest ** 2);
  const isInReach = count !== undefined && count >= fewest && (!plan.hurried || polished.sizes.length < 2 * count);
  let work = 0;
  for (let pass = 0; ; pass++) {
    const isSpent = pass > 0 && (plan.hurried || work + earlier >= MOST_WORK);
    if (certificate && (pass === PASSES || (isSpent ? isValid : isDone)(certificate))) return { certificate, work };
    const known = certificate ?? given;
    const overlay = known?.overlay ?? polished;
    const hasMoved = partTouchingVertices(overlay);
    const { crossing, folded } = certificate ?? (known && !hasMoved ? known : checkValidity(overlay, plan.reference));
    const far =
      certificate && certificate.quality.hausdorff > farthest
        ? farPlaces(asWritten(certificate, plan), plan, 0.9 * farthest)
        : [];
    const repaired = scoped(() => {
      const repair = new Repair(overlay, [...crossing, ...folded], plan, watch, pass);
      repair.approach(far, farthest / 2);
      const result = repair.run(isInReach ? count : undefined, !plan.flexible, isSpent);
      work += repair.work;
      return result;
    });
    certificate = certify(repaired, plan, watch);
  }
}
