// Refuses the edits of a halfedge mesh that would make a new crossing. It looks only where another sheet is near, and
// only at edits that change the shape.
import type { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { crossAt, squaredDistance } from '../../geometry/vectors.js';
import type { InputSurface } from '../surface/binding.js';
import type { CrossingGuard } from '../surface/crossing-guard.js';
import { ANY_SHEET } from './edited-mesh.js';
import { FREE, GHOST, type HalfedgeMesh } from './halfedge-mesh.js';

/** A point this near a face's plane, in diagonals, is in it. */
const IN_PLANE = 1e-12;

/** A blocked vertex's size falls to this share, down to this many diagonals, where the repair's leeway takes over. */
const BLOCKED = { share: 0.6, least: 0.006 };

/** Tries an edit against the rest of the mesh before it is made. */
export class EditGuard {
  /** Set during a trial, whose edits are checked together by `allowsPatch`. */
  deferred = false;
  /** How many caps have fallen because a move was refused. */
  capped = 0;
  private readonly crowded: Uint8Array;
  private readonly parts: Int32Array;
  private watching = false;
  private readonly normal = new Float64Array(3);

  /** `crowded` marks faces of the input. Without a `guard`, as on other threads, every edit there is refused. */
  constructor(
    private readonly mesh: HalfedgeMesh,
    { crowded, parts }: InputSurface,
    readonly guard?: CrossingGuard,
  ) {
    this.crowded = crowded;
    this.parts = parts;
  }

  /** The part that `v` lies in, or `ANY_SHEET` if it is on a border. */
  private sheetAt(v: int): int {
    const { mesh } = this;
    for (
      let h = mesh.outgoing[v], left = mesh.kinds[v] === FREE ? 0 : mesh.valences[v];
      left > 0;
      left--, h = mesh.turn(h)
    )
      if (mesh.kinds[mesh.head(h)] === GHOST) return ANY_SHEET;
    return this.parts[mesh.inputFaces[v]];
  }

  isCrowded(v: int): boolean {
    return this.crowded[this.mesh.inputFaces[v]] === 1 && this.mesh.kinds[v] !== GHOST;
  }

  /** Whether the faces on `h` are where another sheet is near. */
  isCrowdedAt(h: int): boolean {
    const { mesh } = this;
    const t = mesh.twins[h];
    return (
      this.isCrowded(mesh.corners[h]) ||
      this.isCrowded(mesh.corners[t]) ||
      this.isCrowded(mesh.apex(h)) ||
      this.isCrowded(mesh.apex(t))
    );
  }

  /** Whether the edge `h` must be left to the thread that has the guard. */
  forbids(h: int): boolean {
    return !this.guard && this.isCrowdedAt(h);
  }

  allowsFlip(h: int): boolean {
    const { mesh, guard } = this;
    if (this.deferred || !guard || !this.isCrowdedAt(h)) return true;
    const d = mesh.apex(mesh.twins[h]);
    if (this.isInPlane(h, mesh.positions, d) || (this.isAtContact(d) && this.isAtContact(mesh.apex(h)))) return true;
    guard.refresh();
    guard.begin(this.sheetAt(d));
    guard.replace(h);
    guard.replace(mesh.twins[h]);
    guard.add(mesh.corners[h], d, mesh.apex(h));
    guard.add(mesh.head(h), mesh.apex(h), d);
    return guard.count() === 0;
  }

  /** Whether `h` may be split at `m`, which has its place but no faces yet. Faces that cross already may be. */
  allowsSplit(h: int, m: int): boolean {
    const { mesh, guard } = this;
    const t = mesh.twins[h];
    if (this.deferred || !guard || !this.isCrowdedAt(h)) return true;
    if (this.isInPlane(h, mesh.positions, m) && this.isInPlane(t, mesh.positions, m)) return true;
    guard.refresh();
    guard.begin(this.sheetAt(mesh.corners[h]));
    for (let side = 0, e = h; side < 2; side++, e = t) {
      if (!mesh.isReal(e)) continue;
      guard.replace(e);
      guard.add(mesh.corners[e], m, mesh.apex(e));
      guard.add(m, mesh.head(e), mesh.apex(e));
    }
    if (guard.count() === 0) return true;
    guard.begin();
    if (mesh.isReal(h)) guard.retry(h);
    if (mesh.isReal(t)) guard.retry(t);
    return guard.count() > 0;
  }

  allowsCollapse(h: int): boolean {
    const { mesh, guard } = this;
    const b = mesh.head(h);
    if (this.deferred || !guard || !this.isCrowdedAt(h) || this.keepsShape(mesh.corners[h], mesh.positions, b))
      return true;
    guard.refresh();
    guard.begin(this.sheetAt(mesh.corners[h]));
    let e = h;
    do {
      guard.replace(e);
      if (mesh.isReal(e) && mesh.head(e) !== b && mesh.apex(e) !== b) guard.add(b, mesh.head(e), mesh.apex(e));
    } while ((e = mesh.turn(e)) !== h);
    return guard.count() === 0;
  }

  /** Whether `v`, which has just moved from the point `from` over input face `inputFace`, may stay. */
  allowsMove(v: int, from: Float64Array, inputFace: int): boolean {
    const { mesh, guard } = this;
    if (this.deferred || !(this.isCrowded(v) || this.crowded[inputFace])) return true;
    if (!guard) return false;
    const turned = !this.keepsShape(v, from, 0);
    if (turned && !this.isAtContact(v)) {
      guard.refresh();
      guard.begin(this.sheetAt(v));
      const first = mesh.outgoing[v];
      let h = first;
      do if (mesh.isReal(h)) guard.retry(h);
      while ((h = mesh.turn(h)) !== first);
      if (guard.count() > 0) return this.refuse(v);
    }
    this.update(v, turned);
    return true;
  }

  /** Starts a trial that may change these faces, each given by its first half-edge. */
  defer({ items, length }: List<Int32Array>): void {
    this.deferred = true;
    this.watching = false;
    for (let i = 0; i < length && !this.watching; i++) this.watching = this.isCrowded(this.mesh.corners[items[i]]);
    if (this.watching && this.guard) this.guard.refresh();
  }

  /** Ends a trial that is to be kept if it can be. `faces` has the first half-edge of each face that it may have changed. */
  allowsPatch({ items, length }: List<Int32Array>): boolean {
    const { mesh, guard } = this;
    if (!guard || !this.watching) return true;
    let isInner = true;
    let alive = -1;
    for (let i = length - 1; i >= 0; i--) {
      if (mesh.isReal(items[i])) alive = items[i];
      else if (mesh.corners[items[i]] >= 0) isInner = false;
    }
    guard.begin(isInner ? this.parts[mesh.inputFaces[mesh.corners[alive]]] : ANY_SHEET);
    for (let i = 0; i < length; i++) if (mesh.isReal(items[i])) guard.retry(items[i]);
    if (guard.count() > 0) return false;
    for (let i = 0; i < length; i++) guard.update(items[i]);
    return true;
  }

  /** Call after a flip. */
  updateEdge(h: int): void {
    if (this.deferred || !this.guard || !this.guard.isBuilt || !this.isCrowdedAt(h)) return;
    this.guard.update(h);
    this.guard.update(this.mesh.twins[h]);
  }

  /** Call after an edit has changed the faces round `v`. Those with no other sheet near may go stale in the tree. */
  update(v: int, turned = true): void {
    const { mesh, guard } = this;
    if (this.deferred || !guard || !guard.isBuilt || !this.isCrowdedAt(mesh.outgoing[v])) return;
    const first = mesh.outgoing[v];
    let h = first;
    do guard.update(h, turned);
    while ((h = mesh.turn(h)) !== first);
  }

  /** Two sheets that block each other have edges too long for the gap between them, and would lock. Asks for shorter ones. */
  private refuse(v: int): boolean {
    const { caps, sizes } = this.mesh;
    const cap = Math.max(BLOCKED.least, BLOCKED.share * sizes[v]);
    if (cap < 0.9 * Math.min(caps[v], sizes[v])) this.capped++;
    caps[v] = Math.min(caps[v], cap);
    return false;
  }

  /** Whether `v` and its neighbours all lie on faces where the input crosses or touches itself, so that no crossing is new. */
  private isAtContact(v: int): boolean {
    const { mesh } = this;
    const { faces } = this.guard!.contacts;
    if (faces.length === 0 || !faces[mesh.inputFaces[v]]) return false;
    const first = mesh.outgoing[v];
    let h = first;
    do if (!faces[mesh.inputFaces[mesh.head(h)]] && mesh.kinds[mesh.head(h)] !== GHOST) return false;
    while ((h = mesh.turn(h)) !== first);
    return true;
  }

  /** Whether moving `v` to point `to` of `points`, or back from there, leaves the surface as it is. */
  private keepsShape(v: int, points: Float64Array, to: int): boolean {
    const { mesh } = this;
    const first = mesh.outgoing[v];
    let h = first;
    do if (!this.isInPlane(h, points, to)) return false;
    while ((h = mesh.turn(h)) !== first);
    return true;
  }

  /** Whether point `i` of `points` is in the plane of the face of `h`; for a face of a hole, on the line of its border. */
  private isInPlane(h: int, points: Float64Array, i: int): boolean {
    const { mesh, normal } = this;
    const p = mesh.positions;
    const a = mesh.corners[h];
    const b = mesh.kinds[mesh.head(h)] === GHOST ? mesh.apex(h) : mesh.head(h);
    let along = 0.0;
    if (!mesh.isReal(h)) {
      for (let k = 0; k < 3; k++) along += (points[3 * i + k] - p[3 * a + k]) * (p[3 * b + k] - p[3 * a + k]);
      return along * along >= (1 - 1e-14) * squaredDistance(p, a, b) * squaredDistance(p, a, i, points);
    }
    const area = crossAt(p, a, b, mesh.apex(h), normal);
    for (let k = 0; k < 3; k++) along += (points[3 * i + k] - p[3 * a + k]) * normal[k];
    return Math.abs(along) < IN_PLANE * area;
  }
}
