// Brings a repaired mesh back to its count, by edits that make no fault. The count outranks the distance and the least angle.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { distance } from '../../geometry/vectors.js';
import { compiled } from '../../wasm/compiled.js';
import { FIRM, SOFT } from '../features/curves.js';
import { type RepairSearch, type RepairTools, workOf } from './search.js';

/** What a pass may give up: the cost of the worst face, the curves that are less firm than `holds`, and a factor on the distance. */
export interface CountPass {
  worst: number;
  holds: int;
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

/** Half-edges are sorted by their length over their size, up to the greatest, into this many steps for each size. */
const STRETCH = { steps: 256, greatest: 100 };

/** A pass chooses among this many half-edges, and more for each vertex that it should add or remove. */
const SAMPLE = { least: 30_000, perVertex: 200 };

/** The ends of enough edges for `wanted` edits, the longest beside their sizes first if `sign` is 1, and the shortest if -1. */
function edgesByStretch({ mesh, random }: RepairTools, sign: int, wanted: number): Int32Array {
  const [edges, keys] = [new List(new Int32Array(1024)), new List(new Int32Array(1024))];
  const starts = new Int32Array(STRETCH.steps * STRETCH.greatest + 2);
  const stride = Math.ceil(mesh.edgeEnd / (SAMPLE.least + SAMPLE.perVertex * wanted)) | 0;
  for (let h = random.below(stride); h < mesh.edgeEnd; h += stride) {
    const a = mesh.corners[h];
    const b = mesh.head(h);
    if (a < 0 || (a > b && mesh.firmness[h] < FIRM)) continue;
    const stretch = (2 * distance(mesh.positions, a, b)) / (mesh.sizes[a] + mesh.sizes[b]);
    const key = (STRETCH.steps * Math.min(stretch, STRETCH.greatest) + 0.5) | 0;
    edges.push(h);
    keys.push(key);
    starts[key + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const ends = new Int32Array(2 * edges.length);
  for (let i = 0; i < edges.length; i++) {
    const rank = starts[keys.items[i]]++;
    const at = 2 * (sign > 0 ? edges.length - 1 - rank : rank);
    ends[at] = mesh.corners[edges.items[i]];
    ends[at + 1] = mesh.head(edges.items[i]);
  }
  return ends;
}

/** One round of edits towards `count`, while the work is below `limit`. */
function recountOnce(tools: RepairTools, search: RepairSearch, count: int, pass: CountPass, limit: number): void {
  const { mesh, edits, mover, allowances } = tools;
  const { worst, holds, slack } = pass;
  const sign = Math.sign(count - mesh.count);
  const ends = edgesByStretch(tools, sign, Math.abs(count - mesh.count));
  const isSpent = new Uint8Array(mesh.vertexEnd);
  let credit: number = CREDIT.first;
  for (let i = 0; i < ends.length && sign * (count - mesh.count) > 0 && credit > 0 && workOf(tools) < limit; i += 2) {
    const [a, b] = [ends[i], ends[i + 1]];
    if (isSpent[a] || isSpent[b] || mesh.between(a, b) < 0) continue;
    edits.detail = allowances.detailAt(a);
    edits.holds = edits.detail > 0 ? holds : SOFT;
    edits.leeway = slack > 1.5 ? edits.detail / 2 : 0;
    const visits = mover.visits;
    if (search.recount(a, b, sign, worst, worst < Infinity ? 0 : SEQUELS)) {
      credit += CREDIT.success;
      const { items, length } = edits.patch;
      for (let k = 0; k < Math.min(length, 7); k++) if (items[k] < isSpent.length) isSpent[items[k]] = 1;
    } else if (mover.visits > visits) credit -= worst < Infinity ? 1 : CREDIT.forceful;
  }
}

/** Adds or removes vertices until there are `count`, or the work reaches `limit`. */
export function restoreCount(
  tools: RepairTools,
  search: RepairSearch,
  count: int,
  passes: CountPass[],
  limit: number,
): void {
  const { mesh, edits, mover, envelope } = tools;
  envelope.floor = envelope.witnessFloor = 0;
  edits.turnsFaces = false;
  mover.ridgeWeight = 2;
  for (const pass of passes) {
    envelope.slack = pass.slack;
    for (let repeat = true; repeat && mesh.count !== count && workOf(tools) < limit;) {
      const left = Math.abs(count - mesh.count);
      compiled({ recountOnce })(tools, search, count, pass, limit);
      repeat = left - Math.abs(count - mesh.count) > WORTH_REPEATING * left;
    }
  }
  envelope.slack = 1;
}
