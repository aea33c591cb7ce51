import { grouped, significant } from '../core/numerals.js';
import type { Domain } from '../domain/domain.js';
import { pairSize } from '../domain/domain.js';
import { Sites, type Places } from '../domain/sites.js';
import { Neighbours } from '../spatial/neighbours.js';

/**
 * A warning if points on different parts are nearer in space than `radius`, which they keep within each part. The
 * radius is in working units, and holds at the mean density.
 */
export function crowdingAcrossParts(domain: Domain, places: Places, radius: number): string[] {
  if (domain.partCount === 1 || !(radius < Infinity)) return [];
  const sites = Sites.of(domain, places);
  const { faces, sizes } = sites;
  const [place, found] = [new Float64Array(3), new Neighbours(3)];
  let crowded = 0;
  let least = Infinity;
  for (let i = 0; i < sites.count; i++) {
    const part = domain.parts[sites.read(i, place)];
    sites.grid.gather(place, radius * pairSize(sizes[i], Infinity), found);
    let nearest = Infinity;
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      if (domain.parts[faces[j]] !== part && found.squares[k] < (radius * pairSize(sizes[i], sizes[j])) ** 2)
        nearest = Math.min(nearest, found.squares[k]);
    }
    if (nearest < Infinity) crowded++;
    least = Math.min(least, nearest);
  }
  if (crowded === 0) return [];
  const { scale } = domain.frame;
  return [
    `the radius of ${significant(radius * scale)} holds only within each part: ${grouped(crowded)} points are nearer ` +
      `to one on another part, down to ${significant(Math.sqrt(least) * scale)}; to keep it across parts, sample in space (--in-space)`,
  ];
}
