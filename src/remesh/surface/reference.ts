import type { Surface } from '../../mesh/surface.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import type { Sheets, Triangles } from '../../mesh/triangles.js';
import { renumbered } from '../../mesh/weld.js';
import { type Bvh, treeOf } from '../../spatial/bvh.js';
import { compiled, residentFields } from '../../wasm/compiled.js';
import { gluedCopies } from '../features/junctions.js';
import { Contacts } from './contacts.js';

/** What compiled code reads of a `Reference`. */
export interface ResidentReference {
  surface: Sheets;
  tree: Bvh;
  contacts: Contacts;
}

/** The repaired input with its sheets joined, in working coordinates: what results are judged against. */
export class Reference implements ResidentReference {
  readonly surface: Sheets;
  readonly tree: Bvh;
  readonly topology: Topology;
  readonly contacts: Contacts;
  /** See `gluedCopies`. */
  readonly copies: Int32Array;

  /** `prepared` is the surface before any subdivision. */
  constructor(surface: Surface, prepared: Surface, contactReach: number) {
    const joined = ({ positions, indices }: Triangles, copies: Int32Array): Triangles => ({
      positions,
      indices: renumbered(indices, copies),
    });
    const { positions, indices, twins, normals, parts } = surface;
    this.surface = residentFields({ positions, indices, twins, normals, parts });
    this.copies = gluedCopies(surface);
    this.tree = treeOf(joined(this.surface, this.copies));
    const isWhole = prepared.indices === surface.indices;
    this.topology = measureTopology(isWhole ? this.tree.mesh : joined(prepared, gluedCopies(prepared)), {
      weld: false,
    });
    this.contacts = new (compiled({ Contacts }))(this.tree, this.surface, contactReach);
  }
}
