// The measures of a result that need no search in it. They are taken while its tree is built.
import { toResidentWorking } from '../../mesh/frame.js';
import type { Triangles } from '../../mesh/triangles.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { fillRings } from '../../mesh/edge-rings.js';
import { measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology, topologyOf } from '../../mesh/topology.js';
import { type Bvh, MANY_FACES, treeOf } from '../../spatial/bvh.js';
import { compiled, resident } from '../../wasm/compiled.js';
import type { Plan } from '../plan.js';
import type { Contacts } from '../surface/contacts.js';
import { foldedFaces } from './folds.js';

interface Result {
  /** The vertices in the caller's coordinates, and in working ones. */
  written: Float64Array;
  positions: Float64Array;
  indices: Uint32Array;
  rings: Int32Array;
  weld: boolean;
  input: Bvh;
  contacts: Contacts;
}

type Measures = [tree: Bvh, topology: Topology, shape: Shape, folded: Int32Array];

/** Each block gives one of the `Measures`, from the `first` on. The second fills `rings`, which the last two need. */
export const MEASURES: Kernel<Result & { first: number }, Measures[number]> = {
  name: 'measures',
  isCompiled: true,
  open({ written, positions, indices, rings, weld, input, contacts, first }) {
    const count = written.length / 3;
    const tasks = [
      () => treeOf({ positions, indices }),
      () => {
        compiled({ fillRings })(indices, count, rings);
        return weld ? measureTopology({ positions: written, indices }) : topologyOf(indices, count, rings);
      },
      () => measureShape({ positions: written, indices }, rings),
      () =>
        compiled({ foldedFaces })({ positions, indices }, rings, { tree: input, surface: contacts.surface, contacts }),
    ];
    return (block) => tasks[first + block]();
  },
};

/** The figures of a result in the caller's coordinates, and its tree in working ones. With `weld`, as a reader would weld it. */
export function measureResult(
  { positions, indices }: Triangles,
  weld: boolean,
  { surface, reference }: Plan,
): Measures {
  const data = {
    written: resident(positions),
    positions: toResidentWorking(surface.frame, positions),
    indices: resident(indices),
    rings: resident(new Int32Array(indices.length)),
    weld,
    input: reference.tree,
    contacts: reference.contacts,
  };
  const alone = indices.length < 3 * MANY_FACES;
  const measures = [0, 2].flatMap((first) => runBlocks(MEASURES, { ...data, first }, 2, { alone })) as Measures;
  measures[0].survey(data.rings);
  return measures;
}
