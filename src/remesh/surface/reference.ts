import { toCaller } from '../../mesh/frame.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Surface } from '../../mesh/surface.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { gather, renumbered } from '../../mesh/weld.js';
import { Bvh } from '../../spatial/bvh.js';
import { piercingFaces } from '../../spatial/piercing.js';
import { gluedCopies } from '../features/cuts.js';

/** The repaired input in the caller's coordinates, which results are judged against. */
export class Reference {
  readonly tree: Bvh;
  readonly topology: Topology;
  /** The input's own piercing faces, found when first needed. */
  private crossings?: Bvh | null;

  constructor(readonly surface: Surface) {
    const mesh = {
      positions: toCaller(surface.frame, surface.positions),
      indices: renumbered(surface.indices, gluedCopies(surface)),
    };
    this.tree = new Bvh(mesh);
    this.topology = measureTopology(mesh, { weld: false });
  }

  /** Whether the input passes through itself within about the reach of `face` of `mesh`. */
  crossesItselfNear({ positions, indices }: Mesh, face: number): boolean {
    if (this.crossings === undefined) {
      const { mesh } = this.tree;
      const corners = [...piercingFaces(mesh, this.tree)].flatMap((f) => [...mesh.indices.subarray(3 * f, 3 * f + 3)]);
      this.crossings =
        corners.length > 0 ? new Bvh({ positions: mesh.positions, indices: Uint32Array.from(corners) }) : null;
    }
    if (!this.crossings) return false;
    const p = gather(positions, 3, indices.subarray(3 * face, 3 * face + 3));
    const [x, y, z] = [0, 1, 2].map((k) => (p[k] + p[3 + k] + p[6 + k]) / 3);
    const reach = Math.max(...[0, 3, 6].map((i) => Math.hypot(p[i] - x, p[i + 1] - y, p[i + 2] - z)));
    return this.crossings.nearest(x, y, z, -1, (4 * reach) ** 2) >= 0;
  }
}
