// Three ways to find the neighbours of a point: through space, through the Delaunay graph, and by exact geodesics.
import { pairSize } from '../../domain/domain.js';
import { ThinWalls } from '../../domain/thin-walls.js';
import { PointDistances } from '../../geodesic/point-distances.js';
import type { Surface } from '../../mesh/surface.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { PointGrid, type Bounds } from '../../spatial/point-grid.js';
import type { Rows } from '../spacing/cells.js';
import type { Pattern } from '../pattern.js';

/** Finds the neighbours of a place, in one metric. */
export interface Search {
  /**
   * Place `i` itself and the places within `reach` of it, perhaps with some more. Valid until the next call. The reach is
   * in the mean of the spacings at the two ends.
   */
  around(i: number, reach: number): Neighbours;
}

/** The distance from place `i` to the nearest other place found, in local spacings, or Infinity. */
export function nearestAmong({ spacings }: Pattern, i: number, { count, ids, squares }: Neighbours): number {
  let least = Infinity;
  for (let k = 0; k < count; k++) {
    if (ids[k] !== i) least = Math.min(least, Math.sqrt(squares[k]) / pairSize(spacings[i], spacings[ids[k]]));
  }
  return least;
}

function append(found: Neighbours, positions: Float64Array, i: number, j: number, square: number): void {
  found.reserve();
  const k = found.count++;
  found.ids[k] = j;
  found.squares[k] = square;
  found.offsets[3 * k] = positions[3 * j] - positions[3 * i];
  found.offsets[3 * k + 1] = positions[3 * j + 1] - positions[3 * i + 1];
  found.offsets[3 * k + 2] = positions[3 * j + 2] - positions[3 * i + 2];
}

/** A search through space allows for neighbours of up to this many times a point's own size. */
const SIZE_GROWTH = 4;

/** Straight through space. In a periodic box, each place counts once, at its nearest copy. */
export class SpaceSearch implements Search {
  private readonly grid: PointGrid;
  private readonly found: Neighbours;
  private readonly place: Float64Array;
  private readonly diagonal: number;
  private readonly shortestSide: number;
  private readonly spacings: Float64Array;
  private readonly largestSpacing: number;

  /** Suited to searches of about `usualReach` spacings. */
  constructor(
    pattern: Pattern,
    private readonly bounds: Bounds,
    usualReach: number,
  ) {
    const { spacings, crowding } = pattern;
    const finest = (spacings.reduce((sum, spacing) => sum + 1 / spacing, 0) / spacings.length) ** -1;
    const cell = Math.max(0.7 * crowding, usualReach / 2.5) * finest;
    const grid = (this.grid = new PointGrid(bounds, cell, pattern.faces.length));
    for (let at = 0; at < pattern.positions.length; at += grid.stride) grid.add(pattern.positions, at);
    this.found = new Neighbours(grid.stride);
    this.place = new Float64Array(grid.stride);
    this.diagonal = Math.hypot(...bounds.size);
    this.shortestSide = Math.min(...bounds.size);
    this.spacings = spacings;
    this.largestSpacing = spacings.reduce((most, spacing) => Math.max(most, spacing));
  }

  around(i: number, reach: number): Neighbours {
    const { grid, place } = this;
    const own = this.spacings[i];
    for (let axis = 0; axis < grid.stride; axis++) place[axis] = grid.positions[grid.stride * i + axis];
    return this.near(place, (reach * (own + Math.min(this.largestSpacing, SIZE_GROWTH * own))) / 2);
  }

  near(place: Float64Array, radius: number): Neighbours {
    const { grid, found } = this;
    if (this.bounds.periodic && 2 * radius >= this.shortestSide) this.nearestCopies(place, radius);
    else grid.gather(place, Math.min(radius, 2 * this.diagonal), found);
    return found;
  }

  private nearestCopies(place: Float64Array, radius: number): void {
    const { found } = this;
    const { positions, stride, count } = this.grid;
    const { size } = this.bounds;
    found.count = 0;
    for (let j = 0; j < count; j++) {
      found.reserve();
      let square = 0;
      for (let axis = 0; axis < size.length; axis++) {
        let delta = positions[stride * j + axis] - place[axis];
        if (2 * Math.abs(delta) > size[axis]) delta -= delta > 0 ? size[axis] : -size[axis];
        found.offsets[stride * found.count + axis] = delta;
        square += delta * delta;
      }
      if (square > radius * radius) continue;
      found.ids[found.count] = j;
      found.squares[found.count++] = square;
    }
  }
}

/**
 * Along Delaunay edges that lead away from the point. In the plane these reach every other point; on a surface they do
 * not reach back along the far side of a wall, nor over a gap. Distances are straight.
 */
export class FloodSearch implements Search {
  private readonly found = new Neighbours(3);
  private readonly walls: ThinWalls;
  /** The last search that settled each place. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    private readonly pattern: Pattern,
    private readonly links: Rows<Int32Array>,
    surface: Surface,
  ) {
    this.walls = new ThinWalls(surface);
    this.stamps = new Int32Array(pattern.faces.length);
  }

  around(i: number, reach: number): Neighbours {
    const { found, stamps, walls } = this;
    const { positions, faces, spacings } = this.pattern;
    const { starts, rows } = this.links;
    const stamp = ++this.stamp;
    const home = faces[i];
    const x = positions[3 * i];
    const y = positions[3 * i + 1];
    const z = positions[3 * i + 2];
    found.count = 0;
    stamps[i] = stamp;
    append(found, positions, i, i, 0);
    let { ids, squares, offsets, count } = found;
    for (let k = 0; k < count; k++) {
      const least = squares[k];
      const radius = (reach * (spacings[i] + spacings[ids[k]])) / 2;
      if (least > radius * radius) continue;
      for (let at = starts[ids[k]], end = starts[ids[k] + 1]; at < end; at++) {
        const j = rows[at];
        if (stamps[j] === stamp) continue;
        const dx = positions[3 * j] - x;
        const dy = positions[3 * j + 1] - y;
        const dz = positions[3 * j + 2] - z;
        const square = dx * dx + dy * dy + dz * dz;
        if (square < least) continue;
        if (count === ids.length) {
          found.count = count;
          found.reserve();
          ({ ids, squares, offsets } = found);
        }
        stamps[j] = stamp;
        ids[count] = j;
        squares[count] = square;
        offsets[3 * count] = dx;
        offsets[3 * count + 1] = dy;
        offsets[3 * count + 2] = dz;
        if (!walls.between(home, offsets, count, faces[j])) count++;
      }
    }
    found.count = count;
    return found;
  }
}

/** By exact distances through a surface. The offsets are still straight. */
export class GeodesicSearch implements Search {
  private readonly found = new Neighbours(3);
  private readonly solver: PointDistances;

  constructor(
    private readonly pattern: Pattern,
    surface: Surface,
    /** Tells how large the neighbours are. */
    private readonly flood: FloodSearch,
  ) {
    this.solver = new PointDistances(surface, pattern);
  }

  around(i: number, reach: number): Neighbours {
    const { found, solver } = this;
    const { positions, spacings, adaptive } = this.pattern;
    let radius = reach * spacings[i];
    if (adaptive) {
      const { ids, squares, count } = this.flood.around(i, reach);
      for (let k = 0; k < count; k++) {
        const needed = (reach * (spacings[i] + spacings[ids[k]])) / 2;
        if (needed > radius && squares[k] < needed * needed) radius = needed;
      }
    }
    found.count = 0;
    append(found, positions, i, i, 0);
    for (const j of solver.from(i, radius)) append(found, positions, i, j, solver.distances[j] ** 2);
    return found;
  }
}
