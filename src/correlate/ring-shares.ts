// Border correction. A ring around a point holds fewer neighbours than it would in the open plane if a border or a
// hole cuts it, and more or fewer beside a crease or a change of density. One count measures all of these: that of the
// stratified reference points in the ring.
import type { Random } from '../core/random.js';
import { Sites } from '../domain/sites.js';
import { jittered } from '../sample/scatter.js';
import { UNIT_INTENSITY, type Kernel } from './kernel.js';
import { PairSearch } from './pairs.js';

/** Shares are measured at this many radii and are linear between them. At radius 0 the share is 1. */
const KNOTS = 3;

/** Small sets get more reference points each, since few points average their noise. */
export const referenceCount = (count: number): number => Math.max(2 * count, Math.min(8 * count, 16_000));

/**
 * For each cell, a curve: the share of a whole ring that its `probes` see, on average. `cellOf` has each probe's cell,
 * and `spacing` is the working length of d_max for the `count` points of the pattern.
 */
export function ringShares(
  probes: Sites,
  { cellOf, cellCount }: { cellOf: Int32Array; cellCount: number },
  { kernel, count, spacing }: { kernel: Kernel; count: number; spacing: number },
  random: Random,
): Float64Array {
  const { radii, range } = kernel;
  const shares = new Float64Array(cellCount * radii.length).fill(1);
  const { domain } = probes;
  const { periodic, size } = domain.bounds;
  if (domain.uniform && periodic && Math.min(...size) > 2 * range * spacing) return shares;

  const reference = Sites.of(domain, jittered(domain, referenceCount(count), random));
  const step = range / (KNOTS + 0.5);
  const search = new PairSearch(reference, spacing, (KNOTS + 1) * step);
  const place = new Float64Array(3);
  // For each cell: its number of probes, then a count under a hat function at each knot.
  const tallies = new Float64Array(cellCount * (KNOTS + 1));
  for (let i = 0; i < probes.count; i++) {
    const at = (KNOTS + 1) * cellOf[i];
    const found = search.around(place, probes.read(i, place), probes.sizes[i]);
    tallies[at]++;
    for (let k = 0; k < found.count; k++) {
      const t = Math.sqrt(found.squares[k]) / step;
      const knot = t | 0;
      if (knot > 0 && knot <= KNOTS) tallies[at + knot] += knot + 1 - t;
      if (knot < KNOTS) tallies[at + knot + 1] += t - knot;
    }
  }
  const wholeRing = (2 * Math.PI * UNIT_INTENSITY * step * step * reference.count) / count;
  for (let cell = 0, at = 0; cell < cellCount; cell++, at += KNOTS + 1) {
    if (tallies[at] === 0) continue;
    const shareAt = (knot: number): number => (knot === 0 ? 1 : tallies[at + knot] / (tallies[at] * wholeRing * knot));
    for (let r = 0; r < radii.length; r++) {
      const knot = Math.min(KNOTS - 1, Math.floor(radii[r] / step));
      const beyond = radii[r] / step - knot;
      shares[radii.length * cell + r] = Math.max(0, (1 - beyond) * shareAt(knot) + beyond * shareAt(knot + 1));
    }
  }
  return shares;
}
