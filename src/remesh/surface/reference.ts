import type { Surface } from '../../mesh/surface.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { renumbered } from '../../mesh/weld.js';
import { Bvh } from '../../spatial/bvh.js';
import { gluedCopies } from '../features/junctions.js';
import { Contacts } from './contacts.js';

/** The repaired input with its sheets joined, in working coordinates: what results are judged against. */
export class Reference {
  readonly tree: Bvh;
  readonly topology: Topology;
  readonly contacts: Contacts;
  /** See `gluedCopies`. */
  readonly copies: Int32Array;

  /** `prepared` is the surface before any subdivision. */
  constructor(
    readonly surface: Surface,
    prepared: Surface,
    contactReach: number,
  ) {
    const joined = ({ positions, indices }: Surface, copies: Int32Array): Bvh['mesh'] => ({
      positions,
      indices: renumbered(indices, copies),
    });
    this.copies = gluedCopies(surface);
    this.tree = new Bvh(joined(surface, this.copies));
    const isWhole = prepared.indices === surface.indices;
    this.topology = measureTopology(isWhole ? this.tree.mesh : joined(prepared, gluedCopies(prepared)), {
      weld: false,
    });
    this.contacts = new Contacts(this.tree, surface, contactReach);
  }
}
