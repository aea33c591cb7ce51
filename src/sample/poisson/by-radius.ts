import { tick } from '../../core/progress.js';
import { packingSpacing, type Domain } from '../../domain/domain.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { measureSpacing } from '../../voronoi/spacing.js';
import { farthestSequence } from '../farthest/farthest-point.js';
import type { SampleMethod } from '../methods.js';
import { place, type Placed, type Tuning } from '../place.js';
import { maximalByRadius, maximalCount, poissonDisk, stepCount, widestRadius, type Sampling } from './poisson-disk.js';
import { shuffled } from '../scatter.js';

/** The least spacing, in d_max, that a method can be expected to keep. */
const LEAST_SPACINGS: Partial<Record<SampleMethod, number>> = {
  ppo: 0.9,
  fpo: 0.91,
  fps: 0.72,
  cvt: 0.72,
  capcvt: 0.66,
  bnot: 0.66,
};

/** About how many points `method` places no nearer than `radius`, in working units. */
export function countForRadius(domain: Domain, method: SampleMethod, radius: number, { conflict }: Tuning): number {
  if (method === 'mps') return Math.ceil(maximalCount(domain, radius));
  if (method === 'pds') return Math.max(1, Math.floor(stepCount(domain, radius)));
  const spacing = radius / (conflict || (LEAST_SPACINGS[method] ?? 1));
  return Math.max(1, Math.floor((packingSpacing(domain, 1) / spacing) ** domain.rank));
}

/** The farthest-point sequence, up to the first point that would come within `radius` of another. */
function farthestByRadius(sampling: Sampling, radius: number, expected: number): Placed {
  const last = new Float64Array(3);
  const found = new Neighbours(3);
  const sequence = farthestSequence(sampling);
  for (;;) {
    const sites = sequence.next().value;
    const i = sites.count - 1;
    if (
      sites.conflicts(last, sites.read(i, last), radius, found) > 0 &&
      found.ids.subarray(0, found.count).some((j) => j !== i)
    )
      return sites.toPlaces(i);
    if (i % 1024 === 0) tick(sampling, 'farthest points', i / expected);
  }
}

/** Points no two of which compete within `radius`. An optimiser that falls short is run again with fewer points. */
export function placeByRadius(sampling: Sampling, method: SampleMethod, wanted: number, tuning: Tuning): Placed {
  const { domain } = sampling;
  const radius = Math.min(wanted, widestRadius(domain));
  let count = countForRadius(domain, method, radius, tuning);
  if (method === 'fps') return { ...farthestByRadius(sampling, radius, count), radius: wanted };
  if (method === 'mps' || method === 'pds') {
    const disks = method === 'mps' ? maximalByRadius(sampling, radius) : poissonDisk(sampling, count, radius);
    return {
      ...shuffled(disks.sites.toPlaces(), sampling.random),
      radius: disks.radius < radius ? disks.radius : wanted,
    };
  }
  for (;;) {
    const placed = place(sampling, method, count, tuning);
    const reached = placed.sites ? measureSpacing(placed.sites).nearestMin * placed.sites.spacing : Infinity;
    if (reached >= radius || count === 1) return { ...placed, radius: wanted };
    count = Math.max(1, Math.floor(count * Math.max(0.5, 0.97 * (reached / radius) ** 2)));
  }
}
