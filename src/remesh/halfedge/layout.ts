// Lays a halfedge mesh out in memory: first from a surface, and again in spatial order once edits have scattered it.
import type { NumberArray } from '../../core/arrays.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { gather } from '../../mesh/weld.js';
import { sortByMorton } from '../../spatial/morton.js';
import type { CurveData } from '../features/curves.js';
import type { InputSurface } from '../surface/binding.js';
import { FIXED, FREE, GHOST, SLIDING, VERTEX_ARRAYS, HalfedgeMesh } from './halfedge-mesh.js';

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
function closeHole(mesh: HalfedgeMesh, { twins }: InputSurface, first: number): void {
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
  const room = Math.ceil(Math.max(1.3 * expected, positions.length / 3, indices.length / 6)) + 64;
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
  mesh.corners.set(indices);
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

/** Lists the live vertices, and after them the ghosts. Returns how many there are in all. */
function listVertices({ kinds, vertexEnd, count }: HalfedgeMesh, list: Int32Array): number {
  let end = count;
  for (let v = 0, live = 0; v < vertexEnd; v++) if (kinds[v] <= GHOST) list[kinds[v] < GHOST ? live++ : end++] = v;
  return end;
}

/** The live vertices along a Morton curve, then the ghosts. */
function spatialOrder(mesh: HalfedgeMesh): Int32Array {
  const list = new Int32Array(mesh.vertexEnd);
  const order = list.subarray(0, listVertices(mesh, list));
  const live = order.subarray(0, mesh.count);
  sortByMorton(live, gather(mesh.positions, 3, live), new Int32Array(mesh.count));
  return order;
}

function pickWords(words: Int32Array, size: number, order: Int32Array, picked: Int32Array): void {
  for (let i = 0, at = 0; i < order.length; i++)
    for (let from = size * order[i], end = at + size; at < end;) picked[at++] = words[from++];
}

function pickBytes(bytes: Uint8Array, order: Int32Array, picked: Int32Array): void {
  for (let i = 0; i < order.length; i++) picked[i] = bytes[order[i]];
}

/** Reorders the rows of `array` in place, by way of `spare`. Working on 32-bit words keeps one kernel for all types. */
function permute(array: NumberArray, width: number, order: Int32Array, spare: Int32Array): void {
  if (array instanceof Uint8Array) {
    pickBytes(array, order, spare);
    return array.set(spare.subarray(0, order.length));
  }
  const size = (width * array.BYTES_PER_ELEMENT) / 4;
  const words = new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
  pickWords(words, size, order, spare);
  words.set(spare.subarray(0, size * order.length));
}

/** Gives each live half-edge its new slot: a face comes with the first vertex that has it. `old` is the inverse. Returns their number. */
function numberEdges(mesh: HalfedgeMesh, order: Int32Array, slots: Int32Array, old: Int32Array): number {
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

function renumber(values: Int32Array, length: number, numbers: Int32Array): void {
  for (let i = 0; i < length; i++) values[i] = numbers[values[i]];
}

/** Drops dead slots and sorts the rest in space. Afterwards the live vertices are those below `count`. */
export function compact(mesh: HalfedgeMesh): void {
  const order = spatialOrder(mesh);
  const numbers = placesIn(order, mesh.vertexEnd);
  const [slots, old] = [new Int32Array(mesh.edgeEnd).fill(-1), new Int32Array(mesh.edgeEnd)];
  const edgeOrder = old.subarray(0, numberEdges(mesh, order, slots, old));
  const spare = new Int32Array(Math.max(6 * order.length, edgeOrder.length));
  for (const name of VERTEX_ARRAYS) permute(mesh[name], 1, order, spare);
  permute(mesh.positions, 3, order, spare);
  permute(mesh.normals, 3, order, spare);
  for (const array of [mesh.corners, mesh.twins, mesh.tags]) permute(array, 1, edgeOrder, spare);
  mesh.vertexEnd = mesh.sortedEnd = order.length;
  mesh.edgeEnd = edgeOrder.length;
  renumber(mesh.corners, mesh.edgeEnd, numbers);
  renumber(mesh.twins, mesh.edgeEnd, slots);
  mesh.generation++;
  renumber(mesh.copies, mesh.vertexEnd, numbers);
  renumber(mesh.outgoing, mesh.vertexEnd, slots);
}

/** Compacts the mesh if more than a `share` of its vertices are new since the last time, or many are gone. */
export function tidy(mesh: HalfedgeMesh, share = 0.004): void {
  if (mesh.vertexEnd > (1 + share) * mesh.sortedEnd || mesh.count < 0.9 * mesh.vertexEnd) compact(mesh);
}
