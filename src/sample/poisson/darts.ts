import { List } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { Sites, type Places } from '../../domain/sites.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { randomOrder } from '../scatter.js';

/** Random places that may become points. */
export interface Darts extends Places {
  /** Whether all are known to be clear of the sites. */
  clear?: boolean;
}

const RECENT = 4;

/** Tells whether the sites cover a dart. The sites that covered the last few darts mostly cover the next one too. */
class Blockers {
  private readonly recent = new Int32Array(RECENT);
  private next = 0;
  private readonly found: Neighbours;

  constructor(
    private readonly sites: Sites,
    private readonly radius: number,
  ) {
    this.found = new Neighbours(sites.stride);
  }

  cover(place: Float64Array, face: number): boolean {
    const { sites, recent, found, radius } = this;
    const { positions, domain, stride } = sites;
    const { offsets } = found;
    for (let k = 0; k < RECENT && stride === 3 && domain.uniform; k++) {
      const j = recent[k];
      const dx = (offsets[0] = positions[3 * j] - place[0]);
      const dy = (offsets[1] = positions[3 * j + 1] - place[1]);
      const dz = (offsets[2] = positions[3 * j + 2] - place[2]);
      const within = dx * dx + dy * dy + dz * dz < radius * radius;
      if (within && domain.competes(place, face, offsets, 0, sites.faces[j])) return true;
    }
    if (sites.conflicts(place, face, radius, found) === 0) return false;
    recent[this.next++ % RECENT] = found.ids[0];
    return true;
  }
}

/** The darts that are clear of all sites, and the pairs of those that conflict: dart i's are from `starts[i]` on. */
function findConflicts(
  sites: Sites,
  darts: Darts,
  radius: number,
): { clear: Sites; starts: Int32Array; earlier: Int32Array } {
  const { domain, stride } = sites;
  const place = new Float64Array(stride);
  const found = new Neighbours(stride);
  const blockers = new Blockers(sites, radius);
  const clear = new Sites(domain, Math.min(darts.faces.length, 2 * sites.faces.length), sites.spacing);
  const starts = new Int32Array(darts.faces.length + 1);
  const earlier = new List(new Int32Array(darts.faces.length));
  for (let k = 0; k < darts.faces.length; k++) {
    for (let axis = 0; axis < stride; axis++) place[axis] = darts.positions[stride * k + axis];
    const face = darts.faces[k];
    if (domain.density && domain.densityAt(place, face) === 0) continue;
    if (!darts.clear && sites.count > 0 && blockers.cover(place, face)) continue;
    clear.conflicts(place, face, radius, found);
    for (let m = 0; m < found.count; m++) earlier.push(found.ids[m]);
    starts[clear.add(place, face) + 1] = earlier.length;
  }
  return { clear, starts, earlier: earlier.items };
}

/**
 * Throws the darts in random order, and adds each that lands clear of all sites, until there are `most`. The searches
 * are made beforehand in the darts' own order, which is several times faster if that is spatial.
 */
export function throwDarts(sites: Sites, darts: Darts, radius: number, random: Random, most = Infinity): void {
  if (darts.faces.length === 0) return;
  const { clear, starts, earlier } = findConflicts(sites, darts, radius);
  const landed = new Uint8Array(clear.count);
  const blocked = new Uint8Array(clear.count);
  const order = randomOrder(clear.count, random);
  for (let k = 0, room = most - sites.count; k < order.length && room > 0; k++) {
    const i = order[k];
    // Each pair is listed once, so a dart both looks at those on its list and blocks them.
    for (let at = starts[i]; at < starts[i + 1] && !blocked[i]; at++) blocked[i] = landed[earlier[at]];
    if (blocked[i]) continue;
    landed[i] = 1;
    room--;
    for (let at = starts[i]; at < starts[i + 1]; at++) blocked[earlier[at]] = 1;
  }
  for (let i = 0; i < clear.count; i++) if (landed[i]) sites.addFrom(clear, i);
}
