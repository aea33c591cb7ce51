// One pass over the exact Voronoi cells of a pattern, which keeps all that the later steps need of them.
import { List } from '../../core/arrays.js';
import { tick, type Watch } from '../../core/progress.js';
import { Random } from '../../core/random.js';
import { shared } from '../../parallel/kernel.js';
import { pairSize, type Domain } from '../../domain/domain.js';
import { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { Cell } from '../../voronoi/cell.js';
import { CellStars } from '../../voronoi/cell-star.js';
import { HEXAGON_AREA, Star, WALL } from '../../voronoi/star.js';
import { CellMeasures } from './cell-measures.js';
import type { Pattern } from '../pattern.js';

/** For each place of a pattern, the rows from `starts[i]` up to `starts[i + 1]` of `rows`. */
export interface Rows<Items> {
  starts: Int32Array;
  rows: Items;
}

/** What is kept of each Voronoi cell. */
export interface Cells {
  /** The Delaunay neighbours. */
  links: Rows<Int32Array>;
  /** The sides on the border of a surface: the start, the unit direction, the outward normal, and the length. */
  walls: Rows<Float64Array>;
  /** Two sets of random places in the cell: the offset from its point, and the share of white noise that each stands for. */
  probes: Rows<Float64Array>[];
}

/** The numbers in a row of `Cells.walls`. */
export const WALL_SIZE = 10;
/** The numbers in a row of `Cells.probes`. */
export const PROBE_SIZE = 4;

/** Each set has about this many probes, but at least one for each cell. */
const PROBES = 12_000;

/** Collects rows of `size` numbers, place by place. */
class RowList<Items extends Int32Array | Float64Array> extends List<Items> {
  private readonly starts: Int32Array;

  constructor(
    items: Items,
    readonly size: number,
    places: number,
  ) {
    super(items);
    this.starts = new Int32Array(places + 1);
  }

  /** Closes the rows of place `i`. */
  end(i: number): void {
    this.starts[i + 1] = this.length / this.size;
  }

  toRows(): Rows<Items> {
    return { starts: shared(this.starts), rows: shared(this.items) };
  }
}

function addWalls(cell: Cell, place: Float64Array, normals: Float64Array, walls: List<Float64Array>): void {
  const { corners, starts, tags } = cell;
  for (let p = 0; p < cell.pieceCount; p++) {
    for (let a = starts[p]; a < starts[p + 1]; a++) {
      if (tags[a] !== WALL) continue;
      const b = cell.after(p, a);
      const length = cell.sideLength(a, b);
      if (length === 0) continue;
      const along = [0, 1, 2].map((axis) => (corners[3 * b + axis] - corners[3 * a + axis]) / length);
      const normal = normals.subarray(3 * cell.faces[p]);
      for (let axis = 0; axis < 3; axis++) walls.push(place[axis] + corners[3 * a + axis]);
      for (let axis = 0; axis < 3; axis++) walls.push(along[axis]);
      for (let u = 1; u < 4; u++) walls.push(along[u % 3] * normal[(u + 1) % 3] - along[(u + 1) % 3] * normal[u % 3]);
      walls.push(length);
    }
  }
}

/** Adds `count` probes of equal weight, evenly along the running area of the cell's triangles. */
function addProbes(cell: Cell, area: number, count: number, random: Random, probes: List<Float64Array>): void {
  const { corners, starts } = cell;
  let due = (random.next() * area) / count;
  for (let p = 0; p < cell.pieceCount; p++) {
    for (let a = starts[p], b = a + 1; b < starts[p + 1] - 1; b++) {
      for (due -= cell.fanArea(a, b); due < 0; due += area / count) {
        const out = Math.sqrt(random.next());
        const side = out * random.next();
        for (let k = 0; k < 3; k++) {
          probes.push(
            (1 - out) * corners[3 * a + k] + (out - side) * corners[3 * b + k] + side * corners[3 * b + 3 + k],
          );
        }
        probes.push(area / count);
      }
    }
  }
}

/** Turns the areas of the probes from `first` on, which belong to the point at `place`, into shares of the points. */
function weighProbes(
  probes: List<Float64Array>,
  first: number,
  place: Float64Array,
  size: number,
  domain: Domain,
): void {
  const { items } = probes;
  for (let at = first; at < probes.length; at += PROBE_SIZE) {
    items[at + 3] *= domain.density?.at(place[0] + items[at], place[1] + items[at + 1]) ?? 1 / (size * size);
  }
}

/** Traces the cells of a pattern in a two-dimensional domain. */
export function traceCells(pattern: Pattern, domain: Domain, watch: Watch): { cells: Cells; measures: CellMeasures } {
  const { faces, spacing, spacings } = pattern;
  const sites = new Sites(domain, faces.length, pattern.crowding * spacing);
  for (let i = 0; i < faces.length; i++) sites.addFrom(pattern, i);
  const stars = new CellStars(sites);
  const star = new Star();
  const measures = new CellMeasures(pattern, domain);
  const random = new Random(0);
  const links = new RowList(new Int32Array(6 * faces.length), 1, faces.length);
  const walls = new RowList(new Float64Array(0), WALL_SIZE, faces.length);
  const probeSets = [0, 1].map(() => new RowList(new Float64Array(0), PROBE_SIZE, faces.length));
  const probesPerCell = Math.ceil(PROBES / faces.length);
  const probed = domain instanceof SurfaceDomain || pattern.adaptive;
  const place = new Float64Array(3);
  const stretch = spacing / sites.spacing;
  for (let i = 0; i < faces.length; i++) {
    if (i % 2048 === 0) tick(watch, 'tracing cells', i / faces.length);
    const cell = stars.fill(i, star);
    // The star knows neither the true d_max of a crowd nor sizes that the points carry themselves.
    star.spacing = spacings[i];
    star.capacity = domain.uniform ? star.area / (HEXAGON_AREA * spacings[i] ** 2) : star.capacity / stretch ** 2;
    for (let k = 0; k < star.count; k++) {
      const j = star.ids[k];
      if (j === WALL) star.spacings[k] = spacings[i];
      else {
        // Blank paper between two points does not bring them together.
        const alongEdge = domain.density ? stretch * star.spacings[k] : Infinity;
        star.spacings[k] = Math.min(alongEdge, pairSize(spacings[i], spacings[j]));
        links.push(j);
      }
    }
    measures.add(i, star, cell);
    sites.read(i, place);
    if (domain instanceof SurfaceDomain && domain.borderMeasure > 0)
      addWalls(cell, place, domain.surface.normals, walls);
    for (const probes of probeSets) {
      const first = probes.length;
      if (probed && star.area > 0) addProbes(cell, star.area, probesPerCell, random, probes);
      weighProbes(probes, first, place, spacings[i] / spacing, domain);
      probes.end(i);
    }
    links.end(i);
    walls.end(i);
  }
  for (const { items, length } of probeSets) {
    let weight = 0;
    for (let at = 3; at < length; at += PROBE_SIZE) weight += items[at];
    for (let at = 3; at < length; at += PROBE_SIZE) items[at] *= pattern.count / weight;
  }
  const cells = { links: links.toRows(), walls: walls.toRows(), probes: probeSets.map((probes) => probes.toRows()) };
  return { cells, measures };
}
