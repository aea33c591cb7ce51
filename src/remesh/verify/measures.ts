// The measures of a result that need no search in it. They are taken while its tree is built.
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { measureShape, type Shape } from '../../mesh/shape.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { type Bvh, MANY_FACES, treeOf } from '../../spatial/bvh.js';
import { compiled, resident } from '../../wasm/compiled.js';
import type { Contacts } from '../surface/contacts.js';
import type { Reference } from '../surface/reference.js';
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

/** The tree and the figures of a result, with its vertices as they are `written` and at the same `positions` in working coordinates. */
export function measureResult(
  { written, positions, indices, weld }: Omit<Result, 'input' | 'contacts'>,
  { tree: input, contacts }: Reference,
): Measures {
  const data = {
    written: resident(written),
    positions: resident(positions),
    indices: resident(indices),
    weld,
    input,
    contacts,
  };
  return runBlocks(MEASURES, data, 4, { alone: indices.length < 3 * MANY_FACES }) as Measures;
}
