// Points in rows along a picture's edges and blue noise elsewhere, for one picture or for the frames of a film. The
// blue noise is push-pull's: it leaves no gaps, which a fitted pair correlation cannot see and the eye can.
import { DataError } from '../core/errors.js';
import type { OptionSpec } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { carryOver } from '../correlate/synthesize/carry-over.js';
import { checkScope } from '../correlate/options.js';
import { Sides } from '../correlate/synthesize/sides.js';
import { latticeLayout, type Layout } from '../correlate/synthesize/start.js';
import { packingSpacing, type Domain } from '../domain/domain.js';
import type { PictureDensity } from '../domain/picture-density.js';
import type { Ink } from '../domain/picture.js';
import type { Places, Sites } from '../domain/sites.js';
import type { Tuning } from '../sample/place.js';
import { pushPullPicture, stratifiedStart, type HeldStart } from '../sample/push-pull/picture.js';
import { blendFlows, CELLS_PER_SPACING, flowAround, regularityOf, type Flow } from './edge-flow.js';
import { findEdges } from './edges.js';
import { blurred, resized, valueAt, type Plane } from './planes.js';

/** Blue noise everywhere, or rows along the picture's edges. */
export type Style = 'plain' | 'edges';

/** The option `style`. */
export const STYLE_OPTION = {
  kind: 'choice',
  words: ['plain', 'edges'],
  default: 'plain',
  summary: "blue noise everywhere, or rows along the picture's edges",
} as const satisfies OptionSpec;

/** Points are laid anew where the ink has changed by this share, or the flow by this much, since they were laid. */
const CHANGE = { ink: 0.15, flow: 0.3 };
const MOST_CELLS = 2 ** 24;

interface Frame {
  size: readonly number[];
  flow: Flow;
  layout: Layout;
  /** The density and the flow, in each cell as they were when its points were laid. */
  laid: Float32Array[];
}

/** What an `EdgeSampler` is asked for. */
export interface EdgeSampling extends Watch {
  count: number;
  seed: number;
  style: Style;
}

/** 1 in each cell that differs from how it was `laid`, which is brought up to date there. */
function changesSince(laid: Float32Array[], now: Float32Array[]): Float32Array {
  return now[0].map((density, cell) => {
    const stirred = Math.hypot(now[1][cell] - laid[1][cell], now[2][cell] - laid[2][cell]) > CHANGE.flow;
    if (!stirred && Math.abs(density - laid[0][cell]) <= CHANGE.ink * Math.max(density, laid[0][cell], 0.1)) return 0;
    for (let k = 0; k < now.length; k++) laid[k][cell] = now[k][cell];
    return 1;
  });
}

/** Keeps each site within its leash, in local spacings, of where it is now. */
function leashed(sites: Sites, leashes: Float64Array): HeldStart {
  const { positions: anchors, sizes, spacing, domain } = sites;
  const hold = (positions: Float64Array): void => {
    for (let i = 0; i < sites.count; i++) {
      const dx = positions[2 * i] - anchors[3 * i];
      const dy = positions[2 * i + 1] - anchors[3 * i + 1];
      const leash = leashes[i] * spacing * sizes[i];
      if (dx * dx + dy * dy <= leash * leash) continue;
      let share = leash / Math.sqrt(dx * dx + dy * dy);
      if (domain.density?.at(anchors[3 * i] + share * dx, anchors[3 * i + 1] + share * dy) === 0) share = 0;
      positions[2 * i] = anchors[3 * i] + share * dx;
      positions[2 * i + 1] = anchors[3 * i + 1] + share * dy;
    }
  };
  return { places: sites.toPlaces(), hold };
}

/** Samples one picture after another, and remembers the last so that points stay where the picture does. */
export class EdgeSampler {
  private last?: Frame;

  constructor(
    private readonly settings: EdgeSampling,
    private readonly tuning: Tuning = {},
  ) {}

  /**
   * Points of the density of `domain`, which `pictureDomain` made, along the edges of `ink`. After the first call
   * they continue those of the call before. Throws a `DataError` if the size has changed since.
   */
  next(ink: Ink, domain: Domain): Places {
    const { count, seed, style, onProgress, signal } = this.settings;
    const { last } = this;
    const { size } = domain.bounds;
    checkScope(domain, count);
    if (last?.size.some((side, axis) => side !== size[axis])) {
      throw new DataError(
        `the picture is ${size.join(' by ')} pixels, but the frames before it are ${last.size.join(' by ')}`,
      );
    }
    const spacing = packingSpacing(domain, count);
    const scale = Math.min(CELLS_PER_SPACING / spacing, Math.sqrt(MOST_CELLS / domain.measure));
    const grid = resized({ ...ink, values: ink.shares }, Math.ceil(ink.width * scale), Math.ceil(ink.height * scale));
    const edges = findEdges(style === 'edges' ? grid : { ...grid, values: grid.values.map(() => 0) });
    const own = flowAround(edges, grid, domain, spacing);
    const flow = last ? blendFlows(last.flow, own) : own;

    const regularity = regularityOf(flow, edges, domain);
    const job = { domain, random: new Random(seed), onProgress, signal };
    const fresh = latticeLayout(
      { ...job, count, regularity, sides: new Sides(domain, 'off') },
      stratifiedStart(job, count),
    );
    const density = blurred(grid, 0.5 * CELLS_PER_SPACING).values.map(
      (share) => (share * domain.measure) / (ink.total || 1),
    );
    const now = [density, flow[0].values.slice(), flow[1].values.slice()];
    const start = last
      ? this.continued(last, fresh, { ...grid, values: changesSince(last.laid, now) })
      : { ...fresh, allowed: fresh.leashes };
    const sites = pushPullPicture(
      job,
      domain.density as PictureDensity,
      count,
      this.tuning,
      leashed(start.sites, start.allowed),
    );
    this.last = { size, flow, layout: { sites, leashes: start.leashes }, laid: last?.laid ?? now };
    return sites.toPlaces();
  }

  private continued({ size, layout }: Frame, fresh: Layout, changes: Plane): ReturnType<typeof carryOver> {
    const wider = blurred(changes, 0.5 * CELLS_PER_SPACING);
    const [perX, perY] = [wider.width / size[0], wider.height / size[1]];
    return carryOver(layout, fresh, (place) => valueAt(wider, place[0] * perX, place[1] * perY) > 0.15);
  }
}
