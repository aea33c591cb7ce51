// The gaps of a two-dimensional domain as convex polygons, cut back by the disks around them (after Ebeida et al. 2011).
// Covered ground vanishes in one pass, where halving alone would take many.
import { grown, List } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Sites } from '../../domain/sites.js';
import { ConvexPolygon } from '../../geometry/convex-polygon.js';
import { Gaps } from './gaps.js';
import { MOST_HALVINGS } from '../scatter.js';

/** The radius of the widest polygon that is cut back as a whole, in disk radii. */
const TILE = 1.5;
/** A polygon that is due more darts than this may be mostly covered, and is halved. */
const MOST_DARTS = 12;
/** A cut by one disk can leave corners inside another, so they take turns up to this often. */
const PASSES = 2;

/** `open` holds each polygon's number of corners, its face, and its corners. The density must be smooth on each face. */
export class FlatGaps extends Gaps {
  private readonly polygons = [new ConvexPolygon()];
  private readonly trial = new ConvexPolygon();
  private readonly patch = new Float64Array(this.patches.stride);
  private readonly corner = new Float64Array(3);
  private lists: List<Float64Array>[];

  constructor(sites: Sites, random: Random, radius: number, floor: number, within?: Float64Array) {
    super(sites, random, radius, floor, within);
    this.lists = [0, 1].map(() => new List(new Float64Array(Math.min(2 ** 23, 24 * sites.faces.length))));
    const corners = new Float64Array(12);
    for (let at = 0; at < this.open.length; at += this.patches.stride) {
      this.polygons[0].load(corners, 0, this.patches.outline(this.open, at, corners));
      this.store(this.polygons[0], this.patches.faceOf(this.open, at));
    }
    this.open = this.turnLists();
  }

  protected override narrow(): Float64Array {
    const { open } = this;
    for (let at = 0; at < open.length; at += 2 + 3 * open[at]) {
      this.polygons[0].load(open, at + 2, open[at] | 0);
      this.cutBack(open[at + 1] | 0, 0);
    }
    return this.turnLists();
  }

  private turnLists(): Float64Array {
    const [filled, next] = this.lists;
    this.lists = [next, filled];
    next.length = 0;
    return filled.items.subarray(0, filled.length);
  }

  private cutBack(face: number, depth: number): void {
    const { clearances, sites } = this;
    const { uniform } = sites.domain;
    const polygon = this.polygons[depth];
    while (polygon.count > 0) {
      const reach = polygon.locate(clearances.centre);
      const whole = depth === MOST_HALVINGS || reach < clearances.leastRadius;
      const size = uniform ? 1 : this.leastSize(polygon, face);
      if (reach <= TILE * this.radius * size || whole) {
        clearances.focusAround(face, reach, size, this.radius);
        if (!this.trim(polygon, this.floor)) return;
        const mass = polygon.area() * (uniform ? 1 : sites.domain.densityAt(clearances.centre, face));
        if (mass <= MOST_DARTS * this.massPerDart || whole) return this.hold(polygon, face, mass);
        if (this.floor < this.radius && this.setAside(polygon, face)) return;
      }
      polygon.halve((this.polygons[depth + 1] ??= new ConvexPolygon()));
      this.cutBack(face, depth + 1);
    }
  }

  private leastSize({ corners, count }: ConvexPolygon, face: number): number {
    let least = Infinity;
    for (let k = 0; k < 3 * count; k += 3) {
      for (let axis = 0; axis < 3; axis++) this.corner[axis] = corners[k + axis];
      least = Math.min(least, this.sites.sizeAt(this.corner, face));
    }
    return least;
  }

  /** Cuts a polygon in focus back by disks of `radius`, and returns whether anything is left. */
  private trim(polygon: ConvexPolygon, radius: number): boolean {
    const { rivals, rivalCount } = this.clearances;
    for (let turn = 0, k = 0, idle = 0; idle < rivalCount && turn < PASSES * rivalCount; turn++) {
      idle = polygon.trim(rivals, 4 * k, radius * radius) ? 1 : idle + 1;
      if (polygon.count === 0) return false;
      k = k + 1 === rivalCount ? 0 : k + 1;
    }
    return true;
  }

  /** Moves a polygon to the near misses if the full disks cover it. */
  private setAside(polygon: ConvexPolygon, face: number): boolean {
    this.trial.load(polygon.corners, 0, polygon.count);
    if (this.trim(this.trial, this.radius)) return false;
    for (let k = 1; k < polygon.count - 1; k++) {
      this.patches.enclose(polygon.corners, k, face, this.patch);
      this.nearMisses.store(this.patch, 0, this.radius);
    }
    return true;
  }

  private hold(polygon: ConvexPolygon, face: number, mass: number): void {
    this.store(polygon, face);
    for (let darts = this.dartsFor(mass); darts > 0; darts--) {
      polygon.pick(this.random, this.dart);
      this.offerDart(face);
    }
  }

  private store({ corners, count }: ConvexPolygon, face: number): void {
    const list = this.lists[0];
    const at = list.length;
    list.length += 2 + 3 * count;
    if (list.length > list.items.length) list.items = grown(list.items, list.length);
    const { items } = list;
    items[at] = count;
    items[at + 1] = face;
    for (let k = 0; k < 3 * count; k++) items[at + 2 + k] = corners[k];
  }
}
