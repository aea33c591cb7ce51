// Lays a halfedge mesh out in memory: first from a surface, and again in spatial order once edits have scattered it.
import type { NumberArray } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { boxAround } from '../../geometry/boxes.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { sortByMorton } from '../../spatial/morton.js';
import { compiled, scoped } from '../../wasm/compiled.js';
import type { CurveData } from '../features/curves.js';
import type { InputSurface } from '../surface/binding.js';
import { FIXED, FREE, GHOST, SLIDING, HalfedgeMesh } from './halfedge-mesh.js';

function tagCurves(mesh: HalfedgeMesh, { starts, arcs, edges }: CurveData): void {
  for (let curve = 0; curve + 1 < starts.length; curve++) {
    for (let i = starts[curve]; i < starts[curve + 1] - 1; i++) {
      const h = edges[i];
      mesh.tags[h] = 2 * curve;
      mesh.tags[mesh.twins[h]] = 2 * curve + 1;
      mesh.kinds[mesh.corners[h]] = i === starts[curve] ? FIXED : SLIDING;
      mesh.arcs[mesh.corners[h]] = arcs[i];
      mesh.kinds[mesh.head(h)] = FIXED;
    }
  }
}

/** Closes the hole beside border half-edge `first` with a fan round a new ghost. */
function closeHole(mesh: HalfedgeMesh, { twins }: InputSurface, first: int): void {
  const ghost = mesh.addVertex(GHOST, 0);
  const start = mesh.edgeEnd;
  let h = first;
  do {
    const back = mesh.addFace(mesh.head(h), mesh.corners[h], ghost);
    mesh.pair(h, back);
    if (back > start) mesh.pair(back + 1, back - 1);
    for (h = nextEdge(h); twins[h] >= 0;) h = nextEdge(twins[h]);
  } while (h !== first);
  mesh.pair(start + 1, mesh.edgeEnd - 1);
}

/** A halfedge mesh with the surface's own vertices and faces. It has room for `expected` vertices. Sizes are left to the caller. `copies` is as in `gluedCopies`. */
export function copySurface(
  surface: InputSurface,
  copies: Int32Array,
  tips: Int32Array,
  expected: number,
): HalfedgeMesh {
  const { positions, indices, twins, sizes, curves } = surface;
  const mesh = new HalfedgeMesh();
  const room = (Math.ceil(Math.max(1.3 * expected, positions.length / 3, indices.length / 6)) | 0) + 64;
  mesh.reserve(room, 6 * room);
  mesh.positions.set(positions);
  mesh.normals.set(surface.vertexNormals);
  for (let v = 0; 3 * v < positions.length; v++) {
    mesh.addVertex(FREE, 0);
    mesh.fields[v] = sizes ? sizes[v] : 1;
    if (copies[v] === v) continue;
    mesh.copies[v] = mesh.copies[copies[v]];
    mesh.copies[copies[v]] = v;
    mesh.extraCopies++;
  }
  for (let h = 0; h < indices.length; h++) mesh.corners[h] = indices[h];
  mesh.twins.set(twins);
  mesh.tags.fill(-1, 0, indices.length);
  mesh.edgeEnd = indices.length;
  for (let h = 0; h < indices.length; h++) {
    mesh.inputFaces[indices[h]] = faceOf(h);
    if (mesh.twins[h] < 0) closeHole(mesh, surface, h);
  }
  for (let h = 0; h < mesh.edgeEnd; h++) {
    mesh.outgoing[mesh.corners[h]] = h;
    mesh.valences[mesh.corners[h]]++;
  }
  tagCurves(mesh, curves);
  for (const v of tips) mesh.kinds[v] = FIXED;
  return mesh;
}

/** The live vertices along a Morton curve, then the ghosts. */
function spatialOrder({ kinds, positions, vertexEnd, count }: HalfedgeMesh): Int32Array {
  const live = new Int32Array(count);
  const order = new Int32Array(vertexEnd);
  const isLive = new Uint8Array(vertexEnd);
  let end = count;
  for (let v = 0, at = 0; v < vertexEnd; v++) {
    if (kinds[v] < GHOST) isLive[(live[at++] = v)] = 1;
    else if (kinds[v] === GHOST) order[end++] = v;
  }
  sortByMorton(live, positions, boxAround(positions, isLive));
  order.set(live);
  return order.slice(0, end);
}

/** Puts the first `length` rows of `order` first in `array`, by way of `spare`. */
function permute<T extends NumberArray, Spare extends NumberArray>(
  array: T,
  width: int,
  order: Int32Array,
  length: int,
  spare: Spare,
): void {
  for (let i = 0; i < length; i++) for (let k = 0; k < width; k++) spare[width * i + k] = array[width * order[i] + k];
  for (let i = 0; i < width * length; i++) array[i] = spare[i];
}

/** Gives each live half-edge its new slot: a face comes with the first vertex that has it. `old` is the inverse. Returns their number. */
function numberEdges(mesh: HalfedgeMesh, order: Int32Array, slots: Int32Array, old: Int32Array): int {
  let end = 0;

  for (let i = 0; i < order.length; i++) {
    const first = mesh.outgoing[order[i]];
    let h = first;
    do {
      if (slots[h] >= 0) continue;
      slots[(old[end] = h)] = end++;
      slots[(old[end] = nextEdge(h))] = end++;
      slots[(old[end] = previousEdge(h))] = end++;
    } while ((h = mesh.turn(h)) !== first);
  }
  return end;
}

function placesIn(order: Int32Array, length: number): Int32Array {
  const places = new Int32Array(length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

function renumber(values: Int32Array, length: int, numbers: Int32Array): void {
  for (let i = 0; i < length; i++) values[i] = numbers[values[i]];
}

/** New numbers for the live vertices and half-edges of a mesh, in spatial order. */
class Renumbering {
  /** The vertices in their new order, and the new number of each. */
  readonly order: Int32Array;
  private readonly numbers: Int32Array;
  /** The same for the half-edges, of which `edges` are live. */
  private readonly edgeOrder: Int32Array;
  private readonly slots: Int32Array;
  edges = 0;

  constructor(private readonly mesh: HalfedgeMesh) {
    this.order = spatialOrder(mesh);
    this.numbers = placesIn(this.order, mesh.vertexEnd);
    this.edgeOrder = new Int32Array(mesh.edgeEnd);
    this.slots = new Int32Array(mesh.edgeEnd);
  }

  /** Takes one of five steps. The first two may be taken at once, and then the other three. */
  take(step: int): void {
    const { mesh } = this;
    if (step === 0) this.edges = numberEdges(mesh, this.order, this.slots.fill(-1), this.edgeOrder);
    else if (step === 1) this.moveFloats();
    else if (step === 2) this.moveEdges(mesh.twins, this.slots, mesh.tags);
    else if (step === 3) this.moveEdges(mesh.corners, this.numbers);
    else this.moveInts();
  }

  private moveFloats(): void {
    const { mesh, order } = this;
    const spare = new Float64Array(3 * order.length);
    permute(mesh.positions, 3, order, order.length, spare);
    permute(mesh.normals, 3, order, order.length, spare);
    permute(mesh.arcs, 1, order, order.length, spare);
    permute(mesh.sizes, 1, order, order.length, spare);
    permute(mesh.fields, 1, order, order.length, spare);
    permute(mesh.caps, 1, order, order.length, spare);
    permute(mesh.floors, 1, order, order.length, spare);
  }

  private moveInts(): void {
    const { mesh, order } = this;
    const spare = new Int32Array(order.length);
    permute(mesh.kinds, 1, order, order.length, spare);
    permute(mesh.outgoing, 1, order, order.length, spare);
    permute(mesh.valences, 1, order, order.length, spare);
    permute(mesh.inputFaces, 1, order, order.length, spare);
    permute(mesh.anchors, 1, order, order.length, spare);
    permute(mesh.copies, 1, order, order.length, spare);
    permute(mesh.awake, 1, order, order.length, spare);
    renumber(mesh.copies, order.length, this.numbers);
    renumber(mesh.outgoing, order.length, this.slots);
  }

  private moveEdges(references: Int32Array, numbers: Int32Array, values?: Int32Array): void {
    const spare = new Int32Array(this.edges);
    permute(references, 1, this.edgeOrder, this.edges, spare);
    renumber(references, this.edges, numbers);
    if (values) permute(values, 1, this.edgeOrder, this.edges, spare);
  }
}

/** Each block takes a step, from the `first` on. */
export const RENUMBERING: Kernel<{ renumbering: Renumbering; first: number }> = {
  name: 'renumbering',
  isCompiled: true,
  open:
    ({ renumbering, first }) =>
    (block) =>
      renumbering.take(first + block),
};

/** Below this many vertices, starting a thread costs more than it saves. */
export const LARGE = 16_000;

/** Drops dead slots and sorts the rest in space. Afterwards the live vertices are those below `count`. */
export function compact(mesh: HalfedgeMesh): void {
  scoped(() => {
    const renumbering = new (compiled({ Renumbering }))(mesh);
    const alone = mesh.count < LARGE;
    runBlocks(RENUMBERING, { renumbering, first: 0 }, 2, { alone });
    runBlocks(RENUMBERING, { renumbering, first: 2 }, 3, { alone });
    mesh.vertexEnd = mesh.sortedEnd = renumbering.order.length;
    mesh.edgeEnd = renumbering.edges;
    mesh.generation++;
  });
}

/** Compacts the mesh if more than a `share` of its vertices are new since the last time, or many are gone. */
export function tidy(mesh: HalfedgeMesh, share = 0.004): void {
  if (mesh.vertexEnd > (1 + share) * mesh.sortedEnd || mesh.count < 0.9 * mesh.vertexEnd) compact(mesh);
}
