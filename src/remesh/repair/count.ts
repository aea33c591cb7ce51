// Brings a repaired mesh back to its count, by edits that make no fault. The count outranks the distance and the least angle.
import { distance } from '../../geometry/vectors.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { FIRM, SOFT } from '../features/curves.js';
import type { RepairSearch, Tools } from './search.js';

/** What a pass may give up: the cost of the worst face (about 43, 36 and 30 degrees), the curves, and the distance. */
const PASSES = [
  { worst: 0.01, holds: SOFT, slack: 1 },
  { worst: 0.04, holds: SOFT, slack: 1 },
  { worst: 0.15, holds: SOFT, slack: 1 },
  { worst: 0.8, holds: SOFT, slack: 1 },
  { worst: Infinity, holds: SOFT, slack: 1.5 },
  ...[1.6, 3, 6, 20].map((slack) => ({ worst: Infinity, holds: FIRM, slack })),
];
/** In the last passes, an edit may be followed by this many that mend it. */
const SEQUELS = 3;
/** A pass is repeated while it does this share of what is left. */
const WORTH_REPEATING = 0.08;

/** The edges as pairs of vertices, the longest beside their sizes first if `sign` is 1, and the shortest if -1. */
function edgesByStretch({ mesh }: Tools, sign: number): { ends: Int32Array; order: Int32Array } {
  const ends = new Int32Array(2 * mesh.edgeEnd);
  const keys = new Float64Array(mesh.edgeEnd);
  let count = 0;
  for (let h = 0; h < mesh.edgeEnd; h++) {
    const [a, b] = [mesh.corners[h], mesh.corners[nextEdge(h)]];
    if (a < 0 || (a > b && mesh.firmness[h] < FIRM)) continue;
    ends[2 * count] = a;
    ends[2 * count + 1] = b;
    keys[count++] = (-sign * distance(mesh.positions, a, b)) / (mesh.sizes[a] + mesh.sizes[b]);
  }
  return { ends, order: new Int32Array(count).map((_, i) => i).sort((i, j) => keys[i] - keys[j]) };
}

/** Adds or removes vertices until there are `count`, or `mayGoOn` says no. With `firmly` false, nothing is given up. */
export function restoreCount(
  tools: Tools,
  search: RepairSearch,
  count: number,
  firmly: boolean,
  mayGoOn: () => boolean,
): void {
  const { mesh, edits, mover, envelope, detailAt } = tools;
  envelope.floor = 0;
  edits.turnsFaces = false;
  mover.ridgeWeight = 2;
  for (const { worst, holds, slack } of firmly ? PASSES : PASSES.filter((pass) => pass.slack === 1)) {
    envelope.slack = slack;
    for (let repeat = true; repeat && mesh.count !== count && mayGoOn();) {
      const left = Math.abs(count - mesh.count);
      const sign = Math.sign(count - mesh.count);
      const { ends, order } = edgesByStretch(tools, sign);
      const isSpent = new Uint8Array(mesh.vertexEnd);
      // A pass that mostly fails is cut short, since a later one may do better.
      for (
        let i = 0, credit = 100;
        i < order.length && sign * (count - mesh.count) > 0 && credit > 0 && mayGoOn();
        i++
      ) {
        const [a, b] = [ends[2 * order[i]], ends[2 * order[i] + 1]];
        if (isSpent[a] || isSpent[b] || mesh.between(a, b) < 0) continue;
        edits.detail = detailAt(a);
        edits.holds = edits.detail > 0 ? holds : SOFT;
        edits.leeway = slack > 1.5 ? edits.detail / 2 : 0;
        const visits = mover.visits;
        if (search.recount(a, b, sign, worst, worst < Infinity ? 0 : SEQUELS)) {
          credit += 12;
          for (let k = 0; k < Math.min(7, edits.patch.length); k++) isSpent[edits.patch.items[k]] = 1;
        } else if (mover.visits > visits) credit -= worst < Infinity ? 1 : 0.3;
      }
      repeat = left - Math.abs(count - mesh.count) > WORTH_REPEATING * left;
    }
  }
  envelope.slack = 1;
}
