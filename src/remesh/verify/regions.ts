// Whether each region of the input is still there.
import { counted } from '../../core/numerals.js';
import { partitionsOf } from '../../mesh/regions/regions.js';
import { faceArea } from '../../mesh/shape.js';
import type { Plan } from '../plan.js';
import type { Certificate } from './certificate.js';
import type { Problem } from './problems.js';

/** With a fixed count, a region is not held if its area changes by more than this share. */
const GREATEST_CHANGE = 0.25;
/** That is asked only of a region with the area of this many squares of the smallest detail. */
const LEAST_AREA = 100;

/** `centres` gives the surface's face under each triangle. */
export function regionProblems({ overlay }: Certificate, plan: Plan, centres: () => Int32Array): Problem[] {
  const { surface, input } = plan;
  const isFixed = plan.count !== undefined && !plan.flexible;
  const lost = partitionsOf(surface.source).flatMap(({ attribute, regions, ofFace }) => {
    if (attribute === 'material' || ofFace.every((region) => region === ofFace[0])) return [];
    const [before, after, details] = [0, 0, 0].map(() => new Float64Array(regions.length));
    surface.sourceFaces.forEach((source, f) => {
      before[ofFace[source]] += surface.areas[f];
      details[ofFace[source]] = input.details[f];
    });
    centres().forEach((centre, f) => (after[ofFace[surface.sourceFaces[centre]]] += faceArea(overlay, f)));
    const isLost = (i: number): boolean =>
      after[i] === 0 ||
      (isFixed && before[i] > LEAST_AREA * details[i] ** 2 && Math.abs(after[i] / before[i] - 1) > GREATEST_CHANGE);
    return regions.filter((_, i) => before[i] > 0 && isLost(i)).map(({ name, tag }) => `"${name || tag}"`);
  });
  if (lost.length === 0) return [];
  const names = lost.slice(0, 8).join(', ') + (lost.length > 8 ? ', ...' : '');
  return [{ code: 'region', message: `${counted(lost.length, 'region')} lost or misshapen: ${names}`, faces: [] }];
}
