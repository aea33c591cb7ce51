// The measures of a result that need no search in it. They are taken while its tree is built.
import { toResidentWorking } from '../../mesh/frame.js';
import type { Triangles } from '../../mesh/triangles.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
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
  weld: boolean;
  input: Bvh;
  contacts: Contacts;
}

type Measures = [tree: Bvh, topology: Topology, shape: Shape, folded: Int32Array];

/** Each block gives one of the `Measures`. */
export const MEASURES: Kernel<Result, Measures[number]> = {
  name: 'measures',
  isCompiled: true,
  open({ written, positions, indices, weld, input, contacts }) {
    const surveyed = (tree: Bvh): Bvh => (tree.survey(), tree);
    const tasks = [
      () => surveyed(treeOf({ positions, indices })),
      () => measureTopology({ positions: written, indices }, { weld }),
      () => measureShape({ positions: written, indices }),
      () => compiled({ foldedFaces })({ positions, indices }, { tree: input, surface: contacts.surface, contacts }),
    ];
    return (block) => tasks[block]();
  },
};

/** The figures of a result in the caller's coordinates, and its tree in working ones. With `weld`, as a reader would weld it. */
export function measureResult(
  { positions: written, indices }: Triangles,
  weld: boolean,
  { surface, reference }: Plan,
): Measures {
  const positions = toResidentWorking(surface.frame, written);
  const { tree: input, contacts } = reference;
  const data = { written: resident(written), positions, indices: resident(indices), weld, input, contacts };
  return runBlocks(MEASURES, data, 4, { alone: indices.length < 3 * MANY_FACES }) as Measures;
}
