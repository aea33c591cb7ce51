import type { NumberArray } from '../core/arrays.js';
import { foldBits, mixHash } from '../core/hash.js';
import type { int } from '../core/int.js';
import { compiled } from '../wasm/compiled.js';
import type { Mesh } from './mesh.js';

/** An empty hash table, filled with -1, whose length is a power of two and at least twice `count`. */
export function emptyTable(count: int): Int32Array {
  const length = 1 << (32 - Math.clz32(2 * count + 1));
  return new Int32Array(length).fill(-1);
}

function hashPlaces(positions: Float64Array): Int32Array {
  const count = (positions.length / 3) | 0;
  const first = new Int32Array(count);
  const table = emptyTable(count);
  const mask = table.length - 1;
  for (let v = 0; v < count; v++) {
    // Adding 0 turns -0 into 0.
    const [x, y, z] = [positions[3 * v] + 0, positions[3 * v + 1] + 0, positions[3 * v + 2] + 0];
    let slot = mixHash(mixHash(mixHash(0, foldBits(x)), foldBits(y)), foldBits(z)) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const at = 3 * table[slot];
      if (positions[at] === x && positions[at + 1] === y && positions[at + 2] === z) break;
    }
    // NaN is at no place.
    if (table[slot] < 0 && Math.abs(x) + Math.abs(y) + Math.abs(z) >= 0) table[slot] = v;
    first[v] = table[slot] < 0 ? v : table[slot];
  }
  return first;
}

/** For each vertex, the first vertex at exactly the same place. */
export const firstAtSamePlace = (positions: Float64Array): Int32Array => compiled({ hashPlaces })(positions);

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
