// A large mesh is worked on in blocks, on several threads. A block is a run of vertices in spatial order. Its thread
// moves only the inner ones, whose neighbours are all in the block, and edits only among the block's vertices, so it
// writes nothing that another reads. The rim vertices are visited afterwards, on one thread, and so are those that need
// the guard against crossings.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { startWorkers } from '../../parallel/kernel.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import { LARGE, tidy } from '../halfedge/layout.js';
import type { Binding } from '../surface/binding.js';

/** A block has about this many vertices, until there are this many blocks. Larger ones have less rim. */
const BLOCKS = { size: 8192, most: 16 };

/** An even number, or 1 for a small mesh. */
const blocksFor = (count: number): number =>
  count < LARGE ? 1 : Math.min(BLOCKS.most, 2 * Math.ceil(count / BLOCKS.size / 2));

/** Readies the threads for a mesh of `count` vertices. */
export const expectBlocks = (count: number): void => startWorkers(blocksFor(count));

/** The first vertex of each block, and the end of the last. It may renumber the vertices first. */
export function cutIntoBlocks(mesh: HalfedgeMesh): number[] {
  const blocks = blocksFor(mesh.count);
  if (blocks > 1) tidy(mesh);
  return Array.from({ length: blocks + 1 }, (_, block) => Math.floor((block * mesh.vertexEnd) / blocks));
}

/** The live vertices of a range. */
export class Members {
  /** Those that the range's own thread may move, and the rest. */
  readonly inner: List<Int32Array>;
  readonly rim = new List(new Int32Array(64));
  /** The inner ones that need a flip beyond that thread's reach. */
  private readonly postponed: Uint8Array;

  /** Unless the range is the `whole` mesh, a vertex is on the rim if it has a neighbour outside, or needs the guard. With `among`, only those count. */
  constructor(
    { mesh, guard }: Binding,
    private readonly low: int,
    high: int,
    whole: boolean,
    among?: Int32Array,
  ) {
    const { kinds, outgoing, corners, twins } = mesh;
    this.inner = new List(new Int32Array(among ? among.length : high - low));
    this.postponed = new Uint8Array(whole ? 0 : high - low);
    for (let i = 0; i < (among ? among.length : high - low); i++) {
      const v = among ? among[i] : low + i;
      if (v < low || v >= high || kinds[v] >= GHOST) continue;
      let isRim = !whole && guard.isCrowded(v);
      for (let h = outgoing[v], left = whole ? 0 : mesh.valences[v]; left > 0 && !isRim; left--) {
        const last = previousEdge(h);
        isRim = corners[last] < low || corners[last] >= high;
        h = twins[last];
      }
      if (isRim) this.rim.push(v);
      else this.inner.push(v);
    }
  }

  /** Has inner vertex `v` visited again with the rim. */
  postpone(v: int): void {
    if (this.postponed[v - this.low]) return;
    this.postponed[v - this.low] = 1;
    this.rim.push(v);
  }
}

/** The items of a list, as a view. */
export const itemsOf = ({ items, length }: List<Int32Array>): Int32Array => items.subarray(0, length);
