import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { edgeRings } from '../edge-rings.js';
import { renumbered } from '../weld.js';
import type { int } from '../../core/int.js';
import { compiled } from '../../wasm/compiled.js';

/**
 * A mesh under repair. Vertices keep the source's numbers: one that is merged into another just falls out of use.
 * If it is resident, JavaScript gets a copy of `rings` each time, and must read the arrays afresh after a change.
 */
export class Soup {
  readonly vertexCount: int;
  /** The source face that each face lies in. */
  sourceFaces: Int32Array;
  /** Which vertices have been merged. */
  readonly merged: DisjointSets;
  /** For each vertex, the closed part that it is sealed in, or -1. Vertices merge only if these agree. */
  readonly seals: Int32Array;
  /** Empty until they are asked for. */
  private knownRings: Int32Array = new Int32Array(0);

  constructor(
    readonly positions: Float64Array,
    public indices: Uint32Array,
  ) {
    this.vertexCount = (positions.length / 3) | 0;
    this.sourceFaces = sequence(indices.length / 3);
    this.merged = new DisjointSets(this.vertexCount);
    this.seals = new Int32Array(this.vertexCount).fill(-1);
  }

  get faceCount(): int {
    return this.sourceFaces.length;
  }

  /** The edge rings of the current faces. */
  get rings(): Int32Array {
    if (this.knownRings.length === 0) this.knownRings = edgeRings(this.indices, this.vertexCount);
    return this.knownRings;
  }

  /** For each vertex, the set of those that faces connect it with, numbered from 0 in order of first appearance. */
  pieces(): Int32Array {
    const { indices } = this;
    const pieces = new DisjointSets(this.vertexCount);
    for (let h = 0; h < indices.length; h += 3) {
      pieces.join(indices[h], indices[h + 1]);
      pieces.join(indices[h], indices[h + 2]);
    }
    return pieces.label().labels;
  }

  setFaces(indices: Uint32Array, sourceFaces: Int32Array): void {
    this.indices = indices;
    this.sourceFaces = sourceFaces;
    this.knownRings = new Int32Array(0);
  }

  /** Makes the faces follow the latest changes to `merged`. */
  applyMerges(): void {
    const numbers = new Int32Array(this.vertexCount);
    for (let v = 0; v < numbers.length; v++) numbers[v] = this.merged.find(v);
    this.setFaces(renumbered(this.indices, numbers), this.sourceFaces);
  }

  /** Removes the faces marked in `doomed`, and returns how many there were. */
  removeFaces(doomed: Uint8Array): int {
    if (!doomed.includes(1)) return 0;
    const indices = new Uint32Array(this.indices.length);
    let kept = 0;
    for (let f = 0; f < doomed.length; f++) {
      if (doomed[f]) continue;
      for (let k = 0; k < 3; k++) indices[3 * kept + k] = this.indices[3 * f + k];
      this.sourceFaces[kept++] = this.sourceFaces[f];
    }
    this.setFaces(indices.slice(0, 3 * kept), this.sourceFaces.slice(0, kept));
    return doomed.length - kept;
  }
}

/** A soup of these faces, resident if compiled code is in use. */
export const soupOf = (positions: Float64Array, indices: Uint32Array): Soup =>
  new (compiled({ Soup }))(positions, indices);
