// Flips, splits and collapses that refuse to fold the mesh or to take it far from the input.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { crossAt, distance, dotAt, dotRows, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { approachFace } from '../../geometry/closest-point.js';
import { KEPT } from '../features/curves.js';
import { type Binding, COARSEST_FIT } from '../surface/binding.js';
import { facing, ringFacing } from '../surface/facing.js';
import { FREE, GHOST, PINNED, SLIDING, type HalfedgeMesh } from './halfedge-mesh.js';
import { isKnotted, joinCopies, JunctionEdge } from './junction-edits.js';

/** The slope of the size caps: growth in edge length per unit of distance. */
export const GRADATION = 0.33;

/** The cosine of the sharpest bend that a split may leave at an edge off the curves: 110 degrees. */
const SHARPEST = -0.35;

/** The safe edits of a halfedge mesh. */
export class Editor {
  readonly mesh: HalfedgeMesh;
  /** Flips are confined to the vertices from `low` up to `high`. */
  low = 0;
  high = 2 ** 30 - 1;
  private readonly junction: JunctionEdge;
  private readonly normals = new Float64Array(12);
  private readonly pending = new List(new Int32Array(64));
  private readonly triangle = new Uint32Array(3);
  private readonly point = new Float64Array(3);
  private readonly nearest = new Float64Array(4);

  constructor(readonly binding: Binding) {
    this.mesh = binding.mesh;
    this.junction = new JunctionEdge(binding);
  }

  /** How far one edit may take the mesh from the input, near vertex `v`. */
  private allowance(v: int): number {
    const { lenient, scales, input } = this.binding;
    const local = 0.4 * this.mesh.sizes[v];
    const ofPart = Math.max(input.tolerances[input.parts[this.mesh.inputFaces[v]]], COARSEST_FIT * scales.least);
    const tolerance = Math.min(scales.tolerance, ofPart);
    return lenient ? Math.max(tolerance, local) : Math.min(tolerance, local);
  }

  /** Whether the corners of the faces on `h` are all in the range, and need no guard that is missing. If not, they are
   * another thread's to read and flip. */
  mayReach(h: int): boolean {
    const { mesh, low, high } = this;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const c = mesh.apex(h);
    const d = mesh.apex(mesh.twins[h]);
    return Math.min(a, b, c, d) >= low && Math.max(a, b, c, d) < high && !this.binding.guard.forbids(h);
  }

  /** Flips `h` unless that would change the topology, fold the mesh or cut across a ridge. */
  flip(h: int): boolean {
    const { mesh, normals, binding } = this;
    const p = mesh.positions;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const c = mesh.apex(h);
    const d = mesh.apex(mesh.twins[h]);
    if (!this.mayReach(h) || !mesh.canFlip(h)) return false;
    const newAreas = crossAt(p, a, d, c, normals, 0) * crossAt(p, b, c, d, normals, 1);
    const bend = dotRows(normals, 0, 1) / newAreas;
    if (!(bend > 0.97)) {
      const oldAreas = crossAt(p, a, b, c, normals, 2) * crossAt(p, b, a, d, normals, 3);
      if (!(bend > Math.min(0.2, dotRows(normals, 2, 3) / oldAreas || 0))) return false;
    }
    const after = Math.min(facing(mesh, a, d, c), facing(mesh, b, c, d));
    if (after < this.binding.upright && after < Math.min(facing(mesh, a, b, c), facing(mesh, b, a, d))) return false;
    // The two diagonals pass at about this squared distance.
    const gap =
      (Math.max(0, 1 - bend) * Math.min(dotRows(normals, 0, 0), dotRows(normals, 1, 1))) / squaredDistance(p, c, d) / 2;
    const allowed = (0.7 * this.allowance(a)) ** 2;
    if (gap > 0.2 * allowed) {
      const error = binding.walkTowards(previousEdge(h), d, 0.5);
      if (error > allowed && error > binding.walkTowards(h, b, 0.5)) return false;
    }
    if (!binding.guard.allowsFlip(h)) return false;
    mesh.flip(h);
    binding.guard.updateEdge(h);
    mesh.awake[a] = mesh.awake[b] = mesh.awake[c] = mesh.awake[d] = 1;
    return true;
  }

  /** Whether the two angles that face `h` add up to more than a straight one. */
  breaksDelaunay(h: int): boolean {
    const { mesh } = this;
    if (mesh.tags[h] >= 0) return false;
    const p = mesh.positions;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const c = mesh.apex(h);
    const d = mesh.apex(mesh.twins[h]);
    const atC = dotAt(p, c, a, b);
    const atD = dotAt(p, d, a, b);
    if (atC >= 0 && atD >= 0) return false;
    // Cosines, squared with their signs kept.
    const first = (atC * Math.abs(atC)) / (squaredDistance(p, c, a) * squaredDistance(p, c, b));
    return first + (atD * Math.abs(atD)) / (squaredDistance(p, d, a) * squaredDistance(p, d, b)) < -1e-9;
  }

  /** Flips `h`, and the edges that this exposes, towards the Delaunay triangulation. */
  restoreEdge(first: int): void {
    const { mesh, pending } = this;
    if (!this.breaksDelaunay(first)) return;
    pending.length = 0;
    pending.push(first);
    for (let flips = 0; pending.length > 0 && flips < 200;) {
      const h = pending.items[--pending.length];
      if (!this.breaksDelaunay(h) || !this.flip(h)) continue;
      flips++;
      pending.push(nextEdge(h));
      pending.push(previousEdge(h));
      pending.push(nextEdge(mesh.twins[h]));
      pending.push(previousEdge(mesh.twins[h]));
    }
  }

  /** The same for the rim of the faces round `v`, and with `spokes` for its own edges too. */
  restoreAround(v: int, spokes: boolean): void {
    const { mesh } = this;
    let h = mesh.outgoing[v];
    for (let left = mesh.valences[v]; left > 0; left--) {
      if (spokes) this.restoreEdge(h);
      if (mesh.corners[h] === v) this.restoreEdge(nextEdge(h));
      h = mesh.corners[h] === v ? mesh.turn(h) : mesh.outgoing[v];
    }
  }

  restoreAll(): void {
    const { corners, twins, edgeEnd } = this.mesh;
    for (let h = 0; h < edgeEnd; h++) {
      if (h < twins[h] && corners[h] >= 0) this.restoreEdge(h);
    }
  }

  /** Splits `h` a share `t` of the way along, on the input. Returns the new vertex, or -1 if a face would fold or cross. */
  split(h: int, t: number): int {
    const { mesh, binding } = this;
    const curve = mesh.tags[h] >> 1;
    if (curve >= 0 && binding.input.curves.firmness[curve] === KEPT) return -1;
    if (curve < 0 || !binding.input.curves.isJunction[curve]) return this.placeSplit(h, t) ? this.makeSplit(h) : -1;
    if (binding.guard.deferred || isKnotted(mesh, h)) return -1;
    const { junction } = this;
    junction.find(h);
    for (let i = 0; i < junction.sheets; i++) if (!this.placeSplit(junction.edge(i), t)) return -1;
    const first = mesh.vertexEnd;
    for (let i = 0; i < junction.sheets; i++) {
      this.placeSplit(junction.edge(i), t);
      this.makeSplit(junction.edge(i));
    }
    joinCopies(mesh, first);
    return first;
  }

  /** Places the vertex for a split in the next free slot, and returns whether it may be made. */
  private placeSplit(h: int, t: number): boolean {
    const { mesh, binding } = this;
    const twin = mesh.twins[h];
    const tag = mesh.tags[h];
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const m = mesh.vertexEnd;
    mesh.reserve(m + 1, 0);
    mesh.kinds[m] = tag < 0 ? FREE : SLIDING;
    const length = mesh.length(h);
    if (tag >= 0) binding.slide(m, tag, binding.arcAt(h) + t * (binding.arcAt(twin) - binding.arcAt(h)));
    else {
      const gap = binding.walkTowards(h, b, t);
      binding.placeAtWalker(m);
      if (gap > 0.01 * length * length && binding.walkTowards(twin, a, 1 - t) < gap) binding.placeAtWalker(m);
    }
    if (this.maySplit(h, m)) return true;
    // Over a hollow, the nearest point may be at either end. The apexes show which way the surface goes round.
    const [c, d] = [mesh.apex(h), mesh.apex(twin)];
    if (tag >= 0 || binding.walker.found[3] < 0.01 * length * length) return false;
    binding.walkTowards(previousEdge(h), d, 0.5);
    binding.placeAtWalker(m);
    const isBetween = Math.min(distance(mesh.positions, m, c), distance(mesh.positions, m, d)) > 0.15 * length;
    return isBetween && this.maySplit(h, m);
  }

  private maySplit(h: int, m: int): boolean {
    const { mesh } = this;
    const nearest = Math.min(distance(mesh.positions, m, mesh.corners[h]), distance(mesh.positions, m, mesh.head(h)));
    const isSound = nearest >= 0.15 * mesh.length(h) && !this.splitFolds(h, m) && !this.splitFolds(mesh.twins[h], m);
    return isSound && this.binding.guard.allowsSplit(h, m);
  }

  private makeSplit(h: int): int {
    const { mesh, binding } = this;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const length = mesh.length(h);
    const m = mesh.split(h);
    if (binding.input.sizes === undefined) mesh.fields[m] = 1;
    mesh.caps[m] = Math.min(
      (mesh.caps[a] + mesh.caps[b]) / 2,
      Math.min(mesh.caps[a], mesh.caps[b]) + (GRADATION * length) / 2,
    );
    mesh.floors[m] = (mesh.floors[a] + mesh.floors[b]) / 2;
    binding.updateSize(m);
    mesh.wake(m);
    binding.guard.update(m);
    return m;
  }

  /**
   * Whether the face of `h`, in turning from the first of `normals` to the one in `row`, bends sharply against the face
   * beyond. Refining round an edge that cannot be split would otherwise leave it standing as a fin.
   */
  private sharpens(h: int, row: int, area: number, newArea: number): boolean {
    const { mesh, normals } = this;
    const t = mesh.twins[h];
    if (mesh.tags[h] >= 0 || dotRows(normals, 0, row) > 0.98 * area * newArea) return false;
    const beyond = crossAt(mesh.positions, mesh.corners[t], mesh.head(t), mesh.apex(t), normals, 3);
    const after = dotRows(normals, row, 3) / (newArea * beyond);
    return after < SHARPEST && after < dotRows(normals, 0, 3) / (area * beyond);
  }

  private splitFolds(h: int, m: int): boolean {
    const { mesh, normals } = this;
    const c = mesh.apex(h);
    if (mesh.kinds[c] === GHOST) return false;
    const p = mesh.positions;
    const area = crossAt(p, mesh.corners[h], mesh.head(h), c, normals, 0);
    const first = crossAt(p, mesh.corners[h], m, c, normals, 1);
    const second = crossAt(p, m, mesh.head(h), c, normals, 2);
    if (Math.min(first, second) < 0.03 * area) return true;
    if (this.sharpens(previousEdge(h), 1, area, first) || this.sharpens(nextEdge(h), 2, area, second)) return true;
    if (mesh.tags[h] >= 0) return !(dotRows(normals, 0, 1) > 0 && dotRows(normals, 0, 2) > 0);
    // Halves that lie in the plane of the whole face as it does.
    if (dotRows(normals, 0, 1) + dotRows(normals, 0, 2) > 0.99 * area * (first + second)) return false;
    const after = Math.min(facing(mesh, mesh.corners[h], m, c), facing(mesh, m, mesh.head(h), c));
    return after < 0.1 && after < facing(mesh, mesh.corners[h], mesh.head(h), c) - 0.1;
  }

  /**
   * Merges the start of `h` into its end, unless that changes the topology, folds a face, makes an edge of more than
   * `longest` sizes, or takes the mesh farther than `leeway` allowances from the vertex removed.
   */
  collapse(h: int, longest: number, leeway = 1.0): boolean {
    const { mesh, binding } = this;
    if (mesh.copies[mesh.corners[h]] === mesh.corners[h]) {
      if (!this.mayCollapse(h, longest, leeway)) return false;
      this.makeCollapse(h);
      return true;
    }
    if (binding.guard.deferred || isKnotted(mesh, h) || !mesh.canCollapse(h)) return false;
    const { junction } = this;
    junction.find(h);
    for (let i = 0; i < junction.sheets; i++) if (!this.mayCollapse(junction.edge(i), longest, leeway)) return false;
    if (!junction.canCollapseTogether()) return false;
    for (let i = 0; i < junction.sheets; i++) this.makeCollapse(junction.edge(i));
    mesh.extraCopies -= junction.sheets - 1;
    return true;
  }

  private mayCollapse(h: int, longest: number, leeway: number): boolean {
    const { mesh, binding } = this;
    if (mesh.anchors[mesh.corners[h]] === PINNED && leeway === 1) return false;
    if (!mesh.canCollapse(h) || !this.keepsShape(h, longest, leeway * this.allowance(mesh.corners[h]))) return false;
    const tag = mesh.tags[h];
    if (tag >= 0) {
      const error = binding.curves.deviation(
        tag,
        binding.arcAt(mesh.twins[binding.nextOnCurve(h)]),
        binding.arcAt(mesh.twins[h]),
      );
      if (error > 0.8 * leeway * binding.toleranceOf(tag)) return false;
    }
    return binding.guard.allowsCollapse(h);
  }

  private makeCollapse(h: int): void {
    const { mesh, binding } = this;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    mesh.caps[b] = Math.min(mesh.caps[b], mesh.caps[a] + GRADATION * mesh.length(h));
    binding.updateSize(b);
    if (mesh.anchors[b] < 0 && mesh.kinds[b] === FREE) mesh.anchors[b] = mesh.anchors[a];
    mesh.collapse(h);
    mesh.wake(b);
    binding.guard.update(b);
  }

  private keepsShape(h: int, longest: number, allowance: number): boolean {
    const { mesh, normals, triangle, point, nearest } = this;
    const { positions: p, kinds, sizes } = mesh;
    const a = mesh.corners[h];
    const b = mesh.head(h);
    const last = nextEdge(mesh.twins[h]);
    nearest[3] = squaredDistance(p, a, b);
    for (let k = 0; k < 3; k++) point[k] = p[3 * a + k];
    if (mesh.anchors[a] >= 0) {
      for (let k = 0; k < 3; k++) point[k] = this.binding.anchorPoints.items[3 * mesh.anchors[a] + k];
      nearest[3] = Infinity;
    }
    for (let e = mesh.turn(h); e !== last; e = mesh.turn(e)) {
      const c = mesh.head(e);
      const d = mesh.apex(e);
      if (kinds[c] === GHOST || kinds[d] === GHOST) continue;
      const reach = squaredDistance(p, b, d);
      if (4 * reach > (longest * (sizes[b] + sizes[d])) ** 2 && mesh.turn(e) !== last) return false;
      const area = crossAt(p, b, c, d, normals, 0);
      if (!(area > 1e-7 * reach)) return false;
      const oldArea = crossAt(p, a, c, d, normals, 1);
      if (!(dotRows(normals, 0, 1) > 0.3 * area * oldArea) && !this.facesLikeRing(h, area)) return false;
      const after = facing(mesh, b, c, d);
      if (after < this.binding.upright && after < ringFacing(mesh, a)) return false;
      if (nearest[3] <= allowance * allowance) continue;
      triangle[0] = b;
      triangle[1] = c;
      triangle[2] = d;
      approachFace(p, triangle, 0, point, nearest, false);
    }
    return nearest[3] <= allowance * allowance;
  }

  /** Whether the first of `normals` agrees with the ring round the free start of `h`, and that ring is about flat. */
  private facesLikeRing(h: int, length: number): boolean {
    const { mesh, normals } = this;
    const a = mesh.corners[h];
    if (mesh.kinds[a] !== FREE) return false;
    let agreement = 0.0;
    let total = 0.0;
    let e = h;
    do {
      total += crossAt(mesh.positions, a, mesh.head(e), mesh.apex(e), normals, 1);
      agreement += dotRows(normals, 0, 1);
    } while ((e = mesh.turn(e)) !== h);
    return agreement > 0.4 * length * total;
  }
}
