// Dot sizes that keep a picture's tone.
import type { Domain } from '../domain/domain.js';
import { Sites } from '../domain/sites.js';
import { withDimension } from '../io/points/point-set.js';
import type { Cell } from '../voronoi/cell.js';
import { Diagram } from '../voronoi/diagram.js';

/** No dot grows beyond this many times the usual radius. */
const MOST_GROWTH = 1.4;
/** A cell is followed this many usual radii far. A dot with so much room needs no growth. */
const CELL_LIMIT = 2.5;
const HALVINGS = 10;

/** The area that a disk around the site covers of its cell. */
function coveredArea({ corners, cornerCount }: Cell, radius: number): number {
  let area = Math.PI * radius * radius;
  for (let a = cornerCount - 1, b = 0; b < cornerCount; a = b++) {
    const dx = corners[3 * b] - corners[3 * a];
    const dy = corners[3 * b + 1] - corners[3 * a + 1];
    const length = Math.sqrt(dx * dx + dy * dy);
    const distance = (corners[3 * a] * dy - corners[3 * a + 1] * dx) / length;
    if (!(distance < radius)) continue;
    // Beyond the part of this side that is within the disk, a sector less a triangle is lost.
    const half = Math.sqrt(radius * radius - distance * distance);
    const start = (corners[3 * a] * dx + corners[3 * a + 1] * dy) / length;
    const from = Math.max(-half, start);
    const to = Math.min(half, start + length);
    if (!(from < to)) continue;
    const angle = Math.atan2(to, distance) - Math.atan2(from, distance);
    area -= 0.5 * (radius * radius * angle - distance * (to - from));
  }
  return area;
}

/** How much wider than a free disk of area `ink` a disk must be, to cover as much within the cell. */
function growthIn(cell: Cell, ink: number): number {
  const free = Math.sqrt(ink / Math.PI);
  const enough = (1 - 1e-4) * ink;
  if (coveredArea(cell, free) >= enough) return 1;
  let growth = MOST_GROWTH;
  for (let k = 1; k <= HALVINGS; k++) {
    const trial = growth - (MOST_GROWTH - 1) / 2 ** k;
    if (coveredArea(cell, trial * free) >= enough) growth = trial;
  }
  return growth;
}

/** The radius at which `count` dots that do not overlap cover the area `ink`. */
export const usualRadius = (ink: number, count: number): number => Math.sqrt(ink / (Math.PI * count));

/**
 * A radius for each dot (x and y in turn) in a picture's `domain`, such that they cover the area `ink`. All have the
 * usual radius, except in dark parts, where they grow by what overlap takes from them.
 */
export function toneKeepingRadii(domain: Domain, ink: number, dots: Float64Array): Float64Array {
  const count = dots.length / 2;
  const usual = usualRadius(ink, count);
  const { positions } = withDimension({ dim: 2, positions: dots }, 3);
  const diagram = new Diagram(Sites.of(domain, { positions, faces: new Int32Array(count) }));
  return Float64Array.from({ length: count }, (_, i) => {
    const cell = diagram.cell(i, CELL_LIMIT * usual);
    const mass = domain.density?.mass(dots[2 * i], dots[2 * i + 1], cell.corners, cell.cornerCount) ?? cell.area();
    return usual * growthIn(cell, (mass * ink) / domain.measure);
  });
}
