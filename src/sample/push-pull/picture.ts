import { tick } from '../../core/progress.js';
import { packingSpacing } from '../../domain/domain.js';
import type { PictureDensity } from '../../domain/picture-density.js';
import { Sites, type Places } from '../../domain/sites.js';
import { withDimension } from '../../io/points/point-set.js';
import { PlaneRings } from '../../voronoi/plane-rings.js';
import { PicturePoints } from '../picture-points.js';
import type { Sampling } from '../poisson/poisson-disk.js';
import { pushPull, type PushPullTargets } from './push-pull.js';
import { jittered } from '../scatter.js';

/** What push-pull aims for on a picture, unless told otherwise. Lengths are in d_max. */
export const PICTURE_AIMS = { conflict: 0.88, coverage: 0.67, capacity: 0.01, sweeps: 16 } as const;

const UNCONSTRAINED: PushPullTargets = { conflict: 0, coverage: Infinity, capacity: Infinity };
/** The pixels under this many points fit in the cache. */
const SHUFFLED_RUN = 64;

/** The start is this many jittered sets. Out of a single one, push-pull would bring the grid of its strata. */
const LAYERS = 3;

/** Places in spatial order that have the tone right at every scale, and leave only local work. */
export function stratifiedStart({ domain, random }: Sampling, count: number): Places {
  const sites = new Sites(domain, count);
  for (let left = Math.min(LAYERS, count); left > 0; left--) {
    const layer = jittered(domain, Math.ceil((count - sites.count) / left), random);
    for (let i = 0; i < layer.faces.length; i++) sites.addFrom(layer, i);
  }
  return sites.sorted().toPlaces();
}

/** Given places to start from. `hold` may take moves back, in the x and y of each point in turn. */
export interface HeldStart {
  places: Places;
  hold(positions: Float64Array): void;
}

/**
 * Push-pull in a picture. No points can meet the targets at all of its edges, so they are aims, pursued for a set number
 * of sweeps.
 */
export function pushPullPicture(
  sampling: Sampling,
  density: PictureDensity,
  count: number,
  wanted: Partial<PushPullTargets> & { sweeps?: number },
  start?: HeldStart,
): Sites {
  const { domain, random } = sampling;
  const aims = { ...PICTURE_AIMS, ...wanted };
  const { positions, faces } = start?.places ?? stratifiedStart(sampling, count);
  const [width, height] = domain.bounds.size;
  const rings = new PlaneRings(withDimension({ dim: 3, positions }, 2).positions, width, height);
  const points = new PicturePoints(rings, density, packingSpacing(domain, count), aims.conflict);
  const enforce = (constraint: keyof PushPullTargets): void => {
    points.constraint = constraint;
    pushPull(points, { ...UNCONSTRAINED, [constraint]: aims[constraint], sweeps: 1, run: SHUFFLED_RUN, random });
    start?.hold(rings.positions);
  };
  for (let sweep = 0; sweep < aims.sweeps; sweep++) {
    tick(sampling, 'push-pull', sweep / aims.sweeps);
    if (sweep > 0) rings.renew();
    enforce('capacity');
    points.centre();
    enforce('coverage');
    enforce('conflict');
  }
  const moved = withDimension({ dim: 2, positions: rings.positions.subarray(0, 2 * count) }, 3);
  return Sites.of(domain, { positions: moved.positions, faces });
}
