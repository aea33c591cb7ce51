import type { NumberArray } from '../core/arrays.js';
import type { int } from '../core/int.js';
import type { Mesh } from './mesh.js';

/** Stirs `word` into `hash`. */
export function mixHash(hash: int, word: int): int {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

/** An empty hash table, filled with -1, whose length is a power of two and at least twice `count`. */
export function emptyTable(count: int): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
}

/** For each vertex, the first vertex at exactly the same place. */
export function firstAtSamePlace(positions: Float64Array): Int32Array {
  const count = positions.length / 3;
  const first = new Int32Array(count);
  const table = emptyTable(count);
  const mask = table.length - 1;
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  for (let v = 0; v < count; v++) {
    // Adding 0 turns -0 into 0.
    for (let k = 0; k < 3; k++) point[k] = positions[3 * v + k] + 0;
    let hash = 0;
    for (let k = 0; k < 6; k++) hash = mixHash(hash, words[k]);
    let slot = hash & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const at = 3 * table[slot];
      if (positions[at] === point[0] && positions[at + 1] === point[1] && positions[at + 2] === point[2]) break;
    }
    if (table[slot] < 0 && !Number.isNaN(point[0] + point[1] + point[2])) table[slot] = v;
    first[v] = table[slot] < 0 ? v : table[slot];
  }
  return first;
}

/** `indices` with each vertex replaced by its entry in `numbers`. */
export function renumbered(indices: Uint32Array, numbers: Int32Array): Uint32Array {
  const result = new Uint32Array(indices.length);
  for (let h = 0; h < indices.length; h++) result[h] = numbers[indices[h]];
  return result;
}

/** 1 for each vertex that a face uses. */
export function usedVertices(indices: Uint32Array, vertexCount: int): Uint8Array {
  const used = new Uint8Array(vertexCount);
  for (let h = 0; h < indices.length; h++) used[indices[h]] = 1;
  return used;
}

/** The number of flags that are set, each of which must be 0 or 1. */
export function countOnes(flags: Uint8Array): int {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i];
  return count;
}

/** Items `rows` of `data`, written to `picked`, which is returned. */
export function pick<From extends NumberArray, To extends NumberArray>(data: From, rows: Int32Array, picked: To): To {
  for (let i = 0; i < rows.length; i++) picked[i] = data[rows[i]];
  return picked;
}

/** Rows `rows` of `data`, which has `size` numbers in each. */
export function gather(data: Float64Array, size: int, rows: Int32Array | Uint32Array): Float64Array {
  const result = new Float64Array(size * rows.length);
  for (let i = 0; i < rows.length; i++) for (let k = 0; k < size; k++) result[size * i + k] = data[size * rows[i] + k];
  return result;
}

/** The mesh with vertices at equal positions merged and unused ones left out. Faces keep their numbers and attributes. */
export function weld({ positions, indices, attributes = {} }: Mesh): Mesh {
  const merged = renumbered(indices, firstAtSamePlace(positions));
  const used = usedVertices(merged, positions.length / 3);
  const numbers = new Int32Array(used.length);
  const kept = new Int32Array(used.length);
  let count = 0;
  for (let v = 0; v < used.length; v++) if (used[v]) kept[(numbers[v] = count++)] = v;
  const onFaces = Object.entries(attributes).filter(([, { on }]) => on === 'face');
  const mesh = { positions: gather(positions, 3, kept.subarray(0, count)), indices: renumbered(merged, numbers) };
  return onFaces.length > 0 ? { ...mesh, attributes: Object.fromEntries(onFaces) } : mesh;
}
