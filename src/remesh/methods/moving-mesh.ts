import type { int } from '../../core/int.js';
import { type MovingPoints, USUAL_CAPACITY } from '../../sample/push-pull/push-pull.js';
import type { Star } from '../../voronoi/star.js';
import type { Editor } from '../halfedge/editor.js';
import type { Relaxer } from '../optimize/relax.js';
import { GHOST, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The paper's targets for remeshing. Their ratio is under 1 / sqrt(2), which rules out obtuse angles at one size. */
export const PAPER_TARGETS = { conflict: 0.9, coverage: 0.63, capacity: USUAL_CAPACITY };

/** A vertex is wedged if it is within this many sizes of the far side of one of its faces. */
const WEDGED = 0.3;

/**
 * The vertices in an editor's range as push-pull sees them, numbered from 0. Only `members` have a star, and move. Edges are
 * flipped when a star is asked for, not at every move.
 */
export class MovingMesh implements MovingPoints {
  readonly count: int;
  private readonly mesh: HalfedgeMesh;
  private readonly isMember: Uint8Array;

  constructor(
    private readonly editor: Editor,
    private readonly relaxer: Relaxer,
    members: Int32Array,
  ) {
    this.mesh = editor.mesh;
    this.count = Math.min(editor.high, this.mesh.vertexEnd) - editor.low;
    this.isMember = new Uint8Array(this.count);
    for (let i = 0; i < members.length; i++) this.isMember[members[i] - editor.low] = 1;
  }

  star(point: int, star: Star): void {
    const { mesh } = this;
    const { positions: p, sizes, kinds } = mesh;
    const { low } = this.editor;
    const i = low + point;
    star.begin(sizes[i]);
    if (!this.isMember[point]) return star.endRing(false);
    this.editor.restoreAround(i, true);
    let first = mesh.outgoing[i];
    let open = false;
    if (kinds[i] >= SLIDING) {
      for (let left = mesh.valences[i]; left > 0 && !open; left--) {
        open = kinds[mesh.head(first)] === GHOST;
        first = mesh.turn(first);
      }
    }
    for (let h = first, left = mesh.valences[i] - (open ? 1 : 0); left > 0; left--, h = mesh.turn(h)) {
      const j = mesh.head(h);
      star.add(
        j - low,
        p[3 * j] - p[3 * i],
        p[3 * j + 1] - p[3 * i + 1],
        p[3 * j + 2] - p[3 * i + 2],
        (sizes[i] + sizes[j]) / 2,
      );
    }
    star.endRing(!open);
  }

  move(point: int, dx: number, dy: number, dz: number): boolean {
    const { relaxer } = this;
    const j = this.editor.low + point;
    if (this.mesh.kinds[j] > SLIDING || !this.isMember[point]) return false;
    relaxer.step[0] = dx;
    relaxer.step[1] = dy;
    relaxer.step[2] = dz;
    relaxer.survey(j);
    if (relaxer.step[3] >= (WEDGED * this.mesh.sizes[j]) ** 2) return relaxer.takeStep(j) > 0;
    // Beside a curve or in a crevice, where moves are cut short, none of the paper's forces keeps a face from going flat.
    relaxer.polish(j);
    return this.mesh.awake[j] === 1;
  }
}
