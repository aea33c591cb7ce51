import type { MovingPoints } from '../sample/push-pull.js';
import type { Star } from '../voronoi/star.js';
import type { Editor } from './editor.js';
import type { Relaxer } from './relax.js';
import { GHOST, SLIDING, type WorkMesh } from './work-mesh.js';

/** A compact work mesh as push-pull sees it. Edges are flipped when a star is asked for, not at every move. */
export class MovingMesh implements MovingPoints {
  private readonly mesh: WorkMesh;

  constructor(
    private readonly editor: Editor,
    private readonly relaxer: Relaxer,
  ) {
    this.mesh = editor.mesh;
  }

  get count(): number {
    return this.mesh.count;
  }

  star(i: number, star: Star): void {
    const { mesh } = this;
    const { positions: p, sizes, kinds } = mesh;
    this.editor.restoreAround(i, true);
    let first = mesh.outgoing[i];
    let open = false;
    if (kinds[i] >= SLIDING) {
      for (let left = mesh.valences[i]; left > 0 && !open; left--) {
        open = kinds[mesh.head(first)] === GHOST;
        first = mesh.turn(first);
      }
    }
    star.begin(sizes[i]);
    for (let h = first, left = mesh.valences[i] - (open ? 1 : 0); left > 0; left--, h = mesh.turn(h)) {
      const j = mesh.head(h);
      star.add(
        j,
        p[3 * j] - p[3 * i],
        p[3 * j + 1] - p[3 * i + 1],
        p[3 * j + 2] - p[3 * i + 2],
        (sizes[i] + sizes[j]) / 2,
      );
    }
    star.endRing(!open);
  }

  move(j: number, dx: number, dy: number, dz: number): boolean {
    const { relaxer } = this;
    if (this.mesh.kinds[j] > SLIDING) return false;
    relaxer.step[0] = dx;
    relaxer.step[1] = dy;
    relaxer.step[2] = dz;
    relaxer.measureRoom(j);
    return relaxer.takeStep(j) > 0;
  }
}
