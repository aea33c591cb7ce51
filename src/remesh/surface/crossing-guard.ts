// Tells whether an edit would make the mesh cross itself where the input does not.
import { grown, lengthened, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { boxesTouch, boxHolds, boxTriangle, joinBoxes } from '../../geometry/boxes.js';
import { crossing } from '../../geometry/crossing.js';
import { greater, lesser } from '../../geometry/extremes.js';
import { crossAt } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';
import { Bvh } from '../../spatial/bvh.js';
import { ANY_SHEET, type EditedMesh } from '../halfedge/edited-mesh.js';
import type { Contacts } from './contacts.js';
import { directionsOf } from './crowding.js';

/** A point that spans more than this volume with a triangle, in working units, is on that side whatever the rounding. */
const CLEAR = 1e-14;
/** The tree is built anew once searches have looked at each face this many times in vain: about the cost of building. */
const REBUILD_AFTER = 40;
/** A search looks at about this many faces in a new tree. */
const USUAL_SEARCH = 60;

/**
 * A BVH over a changing mesh, whose boxes only grow until it is built anew. To try an edit: `refresh`, `begin`, `replace` the
 * faces that go, `add` the triangles that come, and `count`. After making it, `update` the faces that changed.
 */
export class CrossingGuard {
  /** After `count`: 1 for each added triangle that has a new crossing. */
  crossed = new Uint8Array(64);
  /** After `count`: the corners of both triangles of each crossing that it found. */
  readonly pairs = new List(new Int32Array(64));
  /** Triangles tested so far, as a measure of work. */
  tests = 0.0;
  private nodes: Int32Array = new Int32Array(0);
  private boxes: Float64Array = new Float64Array(0);
  /** For each node and each face: its sheet, and the directions that all of it looks along. */
  private nodeLooks = new Int32Array(0);
  private faceLooks = new Int32Array(0);
  private sheet = ANY_SHEET;
  private planes = new Float64Array(128);
  private readonly normal = new Float64Array(3);
  private parents = new Int32Array(0);
  private pending = new Int32Array(0);
  /** The faces of a leaf are a linked list. `leaves` has each face's leaf plus 1, or 0. */
  private heads = new Int32Array(0);
  private links = new Int32Array(0);
  private leaves = new Int32Array(0);
  /** The generation of the mesh that the tree is for, and the work left before it is built anew. */
  private generation = -1;
  private credit = 0;
  private marks = new Int32Array(0);
  private mark = 0;
  private readonly added = new List(new Int32Array(64));
  private addedBoxes = new Float64Array(128);
  /** The box of all added triangles, then that of one face. */
  private readonly box = new Float64Array(12);

  /** Faces of one sheet that look the same way are trusted not to cross, which spares most tests. */
  constructor(
    private readonly mesh: EditedMesh,
    readonly contacts: Contacts,
    /** The faces of the input that have another sheet near. If given, only what lies on them is in a new tree. */
    private readonly crowded?: Uint8Array,
  ) {}

  get isBuilt(): boolean {
    return this.generation === this.mesh.generation && this.credit >= 0;
  }

  /** Builds the tree if that is due. Call it before a change that may be undone. */
  refresh(): void {
    if (!this.isBuilt) this.build();
  }

  /** Gives up the tree, and its memory, until it is next needed. */
  clear(): void {
    this.generation = -1;
    this.marks = this.links = this.leaves = this.faceLooks = new Int32Array(0);
  }

  /** Starts an edit within `sheet`. The tree must have been refreshed since the last one was kept. */
  begin(sheet = ANY_SHEET): void {
    this.sheet = sheet;
    this.makeRoom(faceOf(this.mesh.edgeEnd));
    this.mark++;
    this.added.length = this.pairs.length = 0;
  }

  replace(h: int): void {
    this.marks[faceOf(h)] = this.mark;
  }

  add(a: int, b: int, c: int): void {
    this.added.push(a);
    this.added.push(b);
    this.added.push(c);
  }

  /** Tries the face of `h` as it is now, wherever the tree has it. */
  retry(h: int): void {
    const first = 3 * faceOf(h);
    const { corners } = this.mesh;
    this.replace(first);
    this.add(corners[first], corners[first + 1], corners[first + 2]);
  }

  /** How many of the added triangles have a new crossing. It stops counting once there are more than `most`. */
  count(most = 0): int {
    const { mesh, box } = this;
    const { positions: p, corners } = mesh;
    const { nodes, boxes, pending, heads, links, marks, mark, sheet, nodeLooks, faceLooks } = this;
    const { items, length } = this.added;
    if (length === 0 || nodes.length === 0) return 0;
    const directions = this.measureAdded();
    const { addedBoxes } = this;
    let found = 0;
    for (let i = 0; i < length && directions === 0; i += 3) {
      for (let j = 0; j < i; j += 3)
        if (boxesTouch(addedBoxes, 2 * i, addedBoxes, 2 * j))
          found += this.test(i, items[j], items[j + 1], items[j + 2]);
    }
    let looked = 0;
    pending[0] = 0;
    for (let top = 1; top > 0 && found <= most;) {
      const node = pending[--top];
      if (!boxesTouch(boxes, 6 * node, box, 0)) continue;
      if (nodeLooks[2 * node] === sheet && nodeLooks[2 * node + 1] & directions) continue;
      if (nodes[2 * node + 1] === 0) {
        pending[top++] = nodes[2 * node];
        pending[top++] = node + 1;
      }
      for (let face = heads[node]; face >= 0; face = links[face]) {
        const h = 3 * face;
        looked++;
        if (h >= mesh.edgeEnd || marks[face] === mark) continue;
        if (faceLooks[2 * face] === sheet && faceLooks[2 * face + 1] & directions) continue;
        if (corners[h] < 0) continue;
        boxTriangle(p, corners[h], corners[h + 1], corners[h + 2], box, 6);
        if (!boxesTouch(box, 0, box, 6) || !mesh.isReal(h)) continue;
        looked--;
        for (let i = 0; i < length; i += 3)
          if (boxesTouch(addedBoxes, 2 * i, box, 6)) found += this.test(i, corners[h], corners[h + 1], corners[h + 2]);
      }
    }
    this.credit -= Math.max(0, looked - USUAL_SEARCH);
    return found;
  }

  /** Finds the boxes and planes of the added triangles, and returns the directions that all of them look along. */
  private measureAdded(): int {
    const { box } = this;
    const p = this.mesh.positions;
    const { items, length } = this.added;
    const addedBoxes = (this.addedBoxes = grown(this.addedBoxes, 2 * length));
    const planes = (this.planes = grown(this.planes, length));
    this.crossed = grown(this.crossed, faceOf(length));
    this.tests += length / 3;
    let directions = this.sheet === ANY_SHEET ? 0 : -1;
    for (let k = 0; k < 6; k++) box[k] = k < 3 ? Infinity : -Infinity;
    for (let i = 0; i < length; i += 3) {
      this.crossed[i / 3] = 0;
      boxTriangle(p, items[i], items[i + 1], items[i + 2], addedBoxes, 2 * i);
      joinBoxes(box, 0, addedBoxes, 2 * i, box, 0);
      crossAt(p, items[i], items[i + 1], items[i + 2], planes, faceOf(i));
      if (directions !== 0) directions &= directionsOf(planes, faceOf(i));
    }
    return directions;
  }

  /** Takes note that the face of `h` is new, or has changed; with `turned` false, only within its plane. */
  update(h: int, turned = true): void {
    const { mesh, boxes, nodes, parents, box } = this;
    if (!this.isBuilt || !mesh.isReal(h)) return;
    const face = faceOf(h);
    boxTriangle(mesh.positions, mesh.corners[3 * face], mesh.corners[3 * face + 1], mesh.corners[3 * face + 2], box, 6);
    const isNew = face >= this.leaves.length || this.leaves[face] === 0;
    if (nodes.length === 0) {
      this.credit = -1;
      return;
    }
    if (isNew) {
      let node = 0;
      while (nodes[2 * node + 1] === 0)
        node = this.misfit(node + 1) < this.misfit(nodes[2 * node]) ? node + 1 : nodes[2 * node];
      this.insert(face, node);
      this.credit -= REBUILD_AFTER;
    }
    for (let node = this.leaves[face] - 1; node >= 0 && !boxHolds(boxes, 6 * node, box, 6); node = parents[node])
      joinBoxes(boxes, 6 * node, box, 6, boxes, 6 * node);
    if (turned || isNew) this.look(face);
  }

  /** Notes the sheet and the directions of `face`, in the nodes above it too. */
  private look(face: int): void {
    const { nodeLooks, faceLooks, parents, normal } = this;
    const { positions, corners } = this.mesh;
    const h = 3 * face;
    const sheet = (faceLooks[2 * face] = this.mesh.sheetOf(h, this.contacts.surface.parts));
    const area = sheet === ANY_SHEET ? 0.0 : crossAt(positions, corners[h], corners[h + 1], corners[h + 2], normal);
    const directions = (faceLooks[2 * face + 1] = area > 0 ? directionsOf(normal, 0) : 0);
    for (let node = this.leaves[face] - 1; node >= 0; node = parents[node]) {
      const before = nodeLooks[2 * node + 1];
      if (before === -1) nodeLooks[2 * node] = sheet;
      nodeLooks[2 * node + 1] &= nodeLooks[2 * node] === sheet ? directions : 0;
      if (nodeLooks[2 * node + 1] === before) break;
    }
  }

  /** 1 if the added triangle at `i` has a new crossing with triangle def, and had none yet. */
  private test(i: int, d: int, e: int, f: int): int {
    const { contacts, crossed } = this;
    const p = this.mesh.positions;
    const { items } = this.added;
    const { planes } = this;
    const a = 3 * items[i];
    const x = planes[i];
    const y = planes[i + 1];
    const z = planes[i + 2];
    const atD = x * (p[3 * d] - p[a]) + y * (p[3 * d + 1] - p[a + 1]) + z * (p[3 * d + 2] - p[a + 2]);
    const atE = x * (p[3 * e] - p[a]) + y * (p[3 * e + 1] - p[a + 1]) + z * (p[3 * e + 2] - p[a + 2]);
    const atF = x * (p[3 * f] - p[a]) + y * (p[3 * f + 1] - p[a + 1]) + z * (p[3 * f + 2] - p[a + 2]);
    if (lesser(lesser(atD, atE), atF) > CLEAR || greater(greater(atD, atE), atF) < -CLEAR || crossed[i / 3]) return 0;
    if (!crossing(p, items[i], items[i + 1], items[i + 2], d, e, f)) return 0;
    const old = contacts.reaches(p, items[i], items[i + 1], items[i + 2], true) && contacts.reaches(p, d, e, f, true);
    if (old) return 0;
    for (let k = 0; k < 3; k++) this.pairs.push(items[i + k]);
    this.pairs.push(d);
    this.pairs.push(e);
    this.pairs.push(f);
    return (crossed[i / 3] = 1);
  }

  /** How much a node's box would have to grow to hold the face in `box`. */
  private misfit(node: int): number {
    const { boxes, box } = this;
    let sum = 0.0;
    for (let k = 0; k < 3; k++)
      sum += greater(0, boxes[6 * node + k] - box[6 + k]) + greater(0, box[9 + k] - boxes[6 * node + 3 + k]);
    return sum;
  }

  private makeRoom(faces: int): void {
    if (faces <= this.marks.length) return;
    // The mesh has room to grow, and what is never written costs no memory.
    const room = faceOf(this.mesh.corners.length);
    this.marks = lengthened(this.marks, room);
    this.links = lengthened(this.links, room);
    this.leaves = lengthened(this.leaves, room);
    this.faceLooks = lengthened(this.faceLooks, 2 * room);
  }

  private insert(face: int, leaf: int): void {
    this.makeRoom(face + 1);
    this.links[face] = this.heads[leaf];
    this.heads[leaf] = face;
    this.leaves[face] = leaf + 1;
  }

  private build(): void {
    const { mesh, crowded } = this;
    const { corners, inputFaces } = mesh;
    const listed = new List(new Int32Array(1024));
    for (let h = 0; h < mesh.edgeEnd; h += 3) {
      if (!mesh.isReal(h)) continue;
      let near = +!crowded;
      if (crowded) for (let k = 0; k < 3; k++) near |= crowded[inputFaces[corners[h + k]]];
      if (near) listed.push(faceOf(h));
    }
    const { items: faces, length: count } = listed;
    const indices = new Uint32Array(3 * count);
    for (let i = 0; i < count; i++) for (let k = 0; k < 3; k++) indices[3 * i + k] = corners[3 * faces[i] + k];
    const { nodes, order, boxes, depth } = new Bvh({ positions: mesh.positions, indices });
    this.nodes = nodes;
    this.boxes = boxes;
    this.generation = mesh.generation;
    this.credit = REBUILD_AFTER * count + mesh.edgeEnd + 1000;
    this.pending = new Int32Array(depth + 2);
    this.heads = new Int32Array(nodes.length / 2).fill(-1);
    this.parents = this.heads.slice();
    this.nodeLooks = new Int32Array(nodes.length).fill(-1);
    this.makeRoom(faceOf(mesh.edgeEnd));
    this.leaves.fill(0);
    for (let node = 0; 2 * node < nodes.length; node++) {
      const link = nodes[2 * node];
      if (nodes[2 * node + 1] === 0) this.parents[node + 1] = this.parents[link] = node;
      for (let i = link; i < link + nodes[2 * node + 1]; i++) {
        this.insert(faces[order[i]], node);
        this.look(faces[order[i]]);
      }
    }
  }
}
