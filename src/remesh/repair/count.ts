// Brings a repaired mesh back to its count, by edits that make no fault. The count outranks the distance and the least angle.
import { distance } from '../../geometry/vectors.js';
import { FIRM, SOFT } from '../features/curves.js';
import type { RepairSearch, RepairTools } from './search.js';

/** What a pass may give up: the cost of the worst face, the curves that are less firm than `holds`, and a factor on the distance. */
export interface CountPass {
  worst: number;
  holds: number;
  slack: number;
}

/** These leave angles of about 43, 36, 30 and 15 degrees, and the shape as it is. */
export const GENTLE_PASSES: CountPass[] = [0.01, 0.04, 0.15, 0.8].map((worst) => ({ worst, holds: SOFT, slack: 1 }));
/** These give up the least angle, and then more and more of the shape. */
export const FORCEFUL_PASSES: CountPass[] = [
  { worst: Infinity, holds: SOFT, slack: 1.5 },
  ...[1.6, 3, 6, 20].map((slack) => ({ worst: Infinity, holds: FIRM, slack })),
];
/** In the last passes, an edit may be followed by this many that mend it. */
const SEQUELS = 3;
/** A pass that mostly fails is cut short. It has this many failures to spend and earns more by each success; a forceful one's count for less. */
const CREDIT = { first: 100, success: 12, forceful: 0.3 };
/** A pass is repeated while it does this share of what is left. */
const WORTH_REPEATING = 0.08;

/** Half-edges are sorted by their length over their size into this many steps for each size. */
const STEPS = 256;

/** A pass chooses among this many half-edges, and more for each vertex that it should add or remove. */
const SAMPLE = { least: 30_000, perVertex: 200 };

/** The ends of enough edges for `wanted` edits, the longest beside their sizes first if `sign` is 1, and the shortest if -1. */
function edgesByStretch({ mesh, random }: RepairTools, sign: number, wanted: number): Int32Array {
  const keys = new Float64Array(mesh.edgeEnd);
  let count = 0;
  const stride = Math.ceil(mesh.edgeEnd / (SAMPLE.least + SAMPLE.perVertex * wanted));
  for (let h = random.below(stride); h < mesh.edgeEnd; h += stride) {
    const a = mesh.corners[h];
    const b = mesh.head(h);
    if (a < 0 || (a > b && mesh.firmness[h] < FIRM)) continue;
    const stretch = (2 * distance(mesh.positions, a, b)) / (mesh.sizes[a] + mesh.sizes[b]);
    keys[count++] = Math.round(STEPS * Math.min(stretch, 100)) * mesh.edgeEnd + h;
  }
  const sorted = keys.subarray(0, count).sort();
  const ends = new Int32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const h = sorted[sign > 0 ? count - 1 - i : i] % mesh.edgeEnd;
    ends[2 * i] = mesh.corners[h];
    ends[2 * i + 1] = mesh.head(h);
  }
  return ends;
}

/** Adds or removes vertices until there are `count`, or `mayGoOn` says no. */
export function restoreCount(
  tools: RepairTools,
  search: RepairSearch,
  count: number,
  passes: CountPass[],
  mayGoOn: () => boolean,
): void {
  const { mesh, edits, mover, envelope, detailAt } = tools;
  envelope.floor = envelope.witnessFloor = 0;
  edits.turnsFaces = false;
  mover.ridgeWeight = 2;
  for (const { worst, holds, slack } of passes) {
    envelope.slack = slack;
    for (let repeat = true; repeat && mesh.count !== count && mayGoOn();) {
      const left = Math.abs(count - mesh.count);
      const sign = Math.sign(count - mesh.count);
      const ends = edgesByStretch(tools, sign, left);
      const isSpent = new Uint8Array(mesh.vertexEnd);
      for (
        let i = 0, credit = CREDIT.first;
        i < ends.length && sign * (count - mesh.count) > 0 && credit > 0 && mayGoOn();
        i += 2
      ) {
        const [a, b] = [ends[i], ends[i + 1]];
        if (isSpent[a] || isSpent[b] || mesh.between(a, b) < 0) continue;
        edits.detail = detailAt(a);
        edits.holds = edits.detail > 0 ? holds : SOFT;
        edits.leeway = slack > 1.5 ? edits.detail / 2 : 0;
        const visits = mover.visits;
        if (search.recount(a, b, sign, worst, worst < Infinity ? 0 : SEQUELS)) {
          credit += CREDIT.success;
          for (let k = 0; k < Math.min(7, edits.patch.length); k++) isSpent[edits.patch.items[k]] = 1;
        } else if (mover.visits > visits) credit -= worst < Infinity ? 1 : CREDIT.forceful;
      }
      repeat = left - Math.abs(count - mesh.count) > WORTH_REPEATING * left;
    }
  }
  envelope.slack = 1;
}
