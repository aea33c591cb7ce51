// Lays a work mesh out in memory: first from a surface, and again in spatial order once edits have scattered it.
import type { NumberArray } from '../core/arrays.js';
import { faceOf, nextEdge, previousEdge } from '../mesh/half-edges.js';

import { gather } from '../mesh/weld.js';
import { mortonOrder } from '../spatial/morton.js';
import type { CurveData } from './curves.js';
import type { Ground } from './draft.js';
import { FIXED, FREE, GHOST, SLIDING, VERTEX_ARRAYS, WorkMesh } from './work-mesh.js';

function tagCurves(mesh: WorkMesh, { starts, arcs, edges }: CurveData): void {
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
function closeHole(mesh: WorkMesh, { twins }: Ground, first: number): void {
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

/** A work mesh with the surface's own vertices and faces. It has room for `expected` vertices. Sizes are left to the caller. */
export function copySurface(surface: Ground, expected: number): WorkMesh {
  const { positions, indices, twins, sizes, curves } = surface;
  const mesh = new WorkMesh();
  const room = Math.ceil(Math.max(1.3 * expected, positions.length / 3, indices.length / 6)) + 64;
  mesh.reserve(room, 6 * room);
  mesh.positions.set(positions);
  mesh.normals.set(surface.vertexNormals);
  for (let v = 0; 3 * v < positions.length; v++) {
    mesh.addVertex(FREE, 0);
    mesh.fields[v] = sizes ? sizes[v] : 1;
  }
  mesh.corners.set(indices);
  mesh.twins.set(twins);
  mesh.tags.fill(-1, 0, indices.length);
  mesh.edgeEnd = indices.length;
  for (let h = 0; h < indices.length; h++) {
    mesh.homes[indices[h]] = faceOf(h);
    if (mesh.twins[h] < 0) closeHole(mesh, surface, h);
  }
  for (let h = 0; h < mesh.edgeEnd; h++) {
    mesh.outgoing[mesh.corners[h]] = h;
    mesh.valences[mesh.corners[h]]++;
  }
  tagCurves(mesh, curves);
  return mesh;
}

/** The live vertices along a Morton curve, then the ghosts. */
function spatialOrder({ kinds, positions, vertexEnd, count }: WorkMesh): Int32Array {
  const live = new Int32Array(count);
  const ghosts: number[] = [];
  for (let v = 0, i = 0; v < vertexEnd; v++) {
    if (kinds[v] < GHOST) live[i++] = v;
    else if (kinds[v] === GHOST) ghosts.push(v);
  }
  const order = new Int32Array(count + ghosts.length);
  order.set(mortonOrder(gather(positions, 3, live)));
  for (let i = 0; i < count; i++) order[i] = live[order[i]];
  order.set(ghosts, count);
  return order;
}

/** Reorders the rows of `array` in place, by way of `spare`. Working on 32-bit words keeps one kernel for all types. */
function permute(array: NumberArray, width: number, order: Int32Array, spare: Int32Array): void {
  if (array instanceof Uint8Array) {
    for (let i = 0; i < order.length; i++) spare[i] = array[order[i]];
    array.set(spare.subarray(0, order.length));
    return;
  }
  const size = (width * array.BYTES_PER_ELEMENT) / 4;
  const words = new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
  for (let i = 0; i < order.length; i++)
    for (let k = 0; k < size; k++) spare[size * i + k] = words[size * order[i] + k];
  words.set(spare.subarray(0, size * order.length));
}

/** Gives each live half-edge its new slot: a face comes with the first vertex that has it. Returns the old slots. */
function numberEdges(mesh: WorkMesh, order: Int32Array, slots: Int32Array): Int32Array {
  const old = new Int32Array(mesh.edgeEnd);
  let end = 0;
  slots.fill(-1);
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
  return old.subarray(0, end);
}

function renumber(values: Int32Array, length: number, numbers: Int32Array): void {
  for (let i = 0; i < length; i++) values[i] = numbers[values[i]];
}

/** Drops dead slots and sorts the rest in space. Afterwards the live vertices are those below `count`. */
export function compact(mesh: WorkMesh): void {
  const order = spatialOrder(mesh);
  const numbers = new Int32Array(mesh.vertexEnd);
  for (let i = 0; i < order.length; i++) numbers[order[i]] = i;
  const slots = new Int32Array(mesh.edgeEnd);
  const edgeOrder = numberEdges(mesh, order, slots);
  const spare = new Int32Array(Math.max(6 * order.length, edgeOrder.length));
  for (const name of VERTEX_ARRAYS) permute(mesh[name], 1, order, spare);
  permute(mesh.positions, 3, order, spare);
  permute(mesh.normals, 3, order, spare);
  for (const array of [mesh.corners, mesh.twins, mesh.tags]) permute(array, 1, edgeOrder, spare);
  mesh.vertexEnd = mesh.sortedEnd = order.length;
  mesh.edgeEnd = edgeOrder.length;
  renumber(mesh.corners, mesh.edgeEnd, numbers);
  renumber(mesh.twins, mesh.edgeEnd, slots);
  renumber(mesh.outgoing, mesh.vertexEnd, slots);
}
