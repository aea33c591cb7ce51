// The caller's points as the start of an optimiser.
import FlatQueue from 'flatqueue';
import { sequence } from '../core/arrays.js';
import { UsageError } from '../core/errors.js';
import type { OptionSpec } from '../core/options.js';
import { diagonalOf } from '../domain/domain.js';
import { Sites, type Places } from '../domain/sites.js';
import type { PointSet } from '../mesh/mesh.js';
import { gather } from '../mesh/weld.js';
import { Neighbours } from '../spatial/neighbours.js';
import { farthestPointSet } from './farthest/farthest-point.js';
import { startingSites, type Sampling } from './poisson/poisson-disk.js';

/** The command line and pipelines name a file, and the library takes the points themselves. */
export const START_OPTION = {
  kind: 'text',
  open: true,
  value: 'POINTS',
  summary: 'begin from these points; their number is the default count',
} as const satisfies OptionSpec;

/** Points nearer than this many spacings are as good as one, and no optimiser can part them. */
const COINCIDENT = 1e-6;

/** The number of points in a `start` option. Throws a `UsageError` if it is no point set. */
export function countOfStart(start: PointSet): number {
  const count = start.positions?.length / start.dim;
  if (Number.isInteger(count) && count > 0) return count;
  throw new UsageError('start must be at least one point, as { dim, positions }; only the command reads a file');
}

/**
 * Which sites to leave out so that at most `count` remain: the most crowded first, in local spacings. So go also those
 * that repeat another or have no density.
 */
function surplusOf(sites: Sites, count: number): Uint8Array {
  const { domain, fixedCount, spacing, sizes } = sites;
  const gone = new Uint8Array(sites.count);
  const [place, found] = [new Float64Array(3), new Neighbours(3)];
  // With no surplus, only a repeat matters.
  const reach = sites.count > count ? 2 * diagonalOf(domain) : COINCIDENT * spacing;
  const roomOf = (i: number): number => {
    const face = sites.read(i, place);
    if (domain.densityAt(place, face) === 0) return 0;
    for (let radius = Math.min(reach, spacing * sizes[i]); radius <= reach; radius *= 2) {
      sites.near(place, face, radius, found);
      let least = Infinity;
      for (let k = 0; k < found.count; k++)
        if (found.ids[k] !== i && !gone[found.ids[k]]) least = Math.min(least, found.squares[k]);
      if (least < Infinity) return Math.sqrt(least) / (spacing * sizes[i]);
    }
    return Infinity;
  };
  const queue = new FlatQueue<number>();
  for (let i = fixedCount; i < sites.count; i++) queue.push(i, roomOf(i));
  for (let left = sites.count; queue.length > 0;) {
    const before = queue.peekValue() as number;
    if (left <= count && before > COINCIDENT) break;
    const i = queue.pop() as number;
    const room = roomOf(i);
    if (room > before) queue.push(i, room);
    else left -= gone[i] = 1;
  }
  return gone;
}

/**
 * Exactly `count` sites: the sampling's fixed ones, then those of `start`. A surplus is thinned where it is most
 * crowded, and a shortfall made up at the farthest places. If the count is the start's, each point keeps its number.
 * The domain's rank must be 2.
 */
export function startingFrom(sampling: Sampling, start: Places, count: number): Sites {
  const given = startingSites(sampling, count);
  for (let i = 0; i < start.faces.length; i++) given.addFrom(start, i);
  const gone = surplusOf(given, count);
  const kept = sequence(given.count).filter((i) => !gone[i]);
  const fixed = { positions: gather(given.positions, 3, kept), faces: kept.map((i) => given.faces[i]) };
  const added = kept.length < count ? farthestPointSet({ ...sampling, fixed }, count) : fixed;
  const sites = startingSites(sampling, count);
  for (let i = sites.count, next = kept.length; sites.count < count; i++) {
    if (i < given.count && !gone[i]) sites.addFrom(given, i);
    else if (next < count) sites.addFrom(added, next++);
  }
  return sites;
}
