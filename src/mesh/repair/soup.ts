import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { edgeRings } from '../edge-rings.js';
import { renumbered } from '../weld.js';

/** A mesh under repair. Vertices keep the source's numbers: one that is merged into another just falls out of use. */
export class Soup {
  readonly vertexCount: number;
  /** The source face that each face lies in. */
  sourceFaces: Int32Array;
  /** Which vertices have been merged. */
  readonly merged: DisjointSets;
  /** For each vertex, the closed part that it is sealed in, or -1. Vertices merge only if these agree. */
  readonly seals: Int32Array;
  private knownRings: Int32Array | undefined;

  constructor(
    readonly positions: Float64Array,
    public indices: Uint32Array,
  ) {
    this.vertexCount = positions.length / 3;
    this.sourceFaces = sequence(indices.length / 3);
    this.merged = new DisjointSets(this.vertexCount);
    this.seals = new Int32Array(this.vertexCount).fill(-1);
  }

  get faceCount(): number {
    return this.sourceFaces.length;
  }

  /** The edge rings of the current faces. */
  get rings(): Int32Array {
    return (this.knownRings ??= edgeRings(this.indices, this.vertexCount));
  }

  /** The sets of vertices that faces connect. */
  pieces(): DisjointSets {
    const { indices } = this;
    const pieces = new DisjointSets(this.vertexCount);
    for (let h = 0; h < indices.length; h += 3) {
      pieces.join(indices[h], indices[h + 1]);
      pieces.join(indices[h], indices[h + 2]);
    }
    return pieces;
  }

  setFaces(indices: Uint32Array, sourceFaces = this.sourceFaces): void {
    this.indices = indices;
    this.sourceFaces = sourceFaces;
    this.knownRings = undefined;
  }

  /** Makes the faces follow the latest changes to `merged`. */
  applyMerges(): void {
    this.setFaces(
      renumbered(
        this.indices,
        sequence(this.vertexCount).map((v) => this.merged.find(v)),
      ),
    );
  }

  /** Removes the faces marked in `doomed`, and returns how many there were. */
  removeFaces(doomed: Uint8Array): number {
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
