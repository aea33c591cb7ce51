// The faces that the polish's search works on, and how long it keeps at each.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { OrderedSet } from '../../core/ordered-set.js';
import { crossAt } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';
import { KEPT } from '../features/curves.js';
import type { Binding } from '../surface/binding.js';
import { isOutside, leastCosine, missesAim, SOUND } from './energy.js';
import type { Search } from './search.js';

/** Attempts at one face that misses the aim, at one that is a fault, and at one of many. */
const PATIENCE = { miss: 40, fault: 120, hurried: 3 };
/** More faults than this mean detail that a longer search does not cure. */
export const FEW_FAULTS = 40;
/** A face is left to the repair if it is lower than this share of the least size allowed there. */
const TOO_LOW = 0.6;

const normal = new Float64Array(3);

const isKept = ({ mesh: { tags }, input }: Binding, h: int): boolean =>
  tags[h] >= 0 && input.curves.firmness[tags[h] >> 1] === KEPT;

/** Whether no refinement can help the face of `h`: it is below the detail or the least size, or all its sides are kept. */
function isOutOfReach(binding: Binding, h: int): boolean {
  const { mesh, scales } = binding;
  const { corners } = mesh;
  const longest = Math.max(mesh.length(h), mesh.length(h + 1), mesh.length(h + 2));
  const height = crossAt(mesh.positions, corners[h], corners[h + 1], corners[h + 2], normal) / longest;
  const lowest = Math.max(binding.detailAt(corners[h]), TOO_LOW * scales.least);
  return (
    height < Math.min(lowest, 0.3 * longest) || (isKept(binding, h) && isKept(binding, h + 1) && isKept(binding, h + 2))
  );
}

/** Those of the faces that are faults. With `inReach`, only those that refinement may help. */
export function faultsAmong(binding: Binding, faces: Int32Array, inReach: boolean): Int32Array {
  const faults = new List(new Int32Array(64));
  for (const h of faces)
    if (isOutside(binding.mesh, h, SOUND) && !(inReach && isOutOfReach(binding, h))) faults.push(h);
  return faults.toArray();
}

/** The least angle of the faces that refinement may help, in degrees. */
export function leastAngle(binding: Binding): number {
  const { mesh } = binding;
  let most = 0.5;
  for (let h = 0; h < mesh.edgeEnd; h += 3)
    if (mesh.isReal(h) && leastCosine(mesh, h) > most && !isOutOfReach(binding, h)) most = leastCosine(mesh, h);
  return (180 / Math.PI) * Math.acos(most);
}

/** The faults, or else all faces that miss the search's aim. With `eligible`, any fault at a vertex that it marks. */
export class BadFaces {
  /** The faces that are due for an attempt, and how many have had all theirs. */
  queue = new OrderedSet();
  givenUp = 0;
  private next = new OrderedSet();
  private attempts = new Int32Array(0);

  constructor(
    private readonly binding: Binding,
    private readonly search: Search,
    private readonly faultsOnly: boolean,
    private readonly eligible?: Uint8Array,
  ) {
    for (let h = 0; h < binding.mesh.edgeEnd; h += 3) if (this.isBad(h)) this.queue.add(h);
  }

  /** Gives each face in the queue one attempt, while the search's work is below `limit`. `count` is -1 if it is free. */
  takeTurns(count: int, limit: number): void {
    const { search, queue, next } = this;
    const { mesh } = this.binding;
    const { items, length } = queue.list;
    this.attempts = grown(this.attempts, faceOf(mesh.edgeEnd));
    next.clear();
    for (let i = 0; i < length; i++) {
      const h = items[i];
      if (!this.isBad(h)) continue;
      const tries = ++this.attempts[faceOf(h)];
      if (tries > this.patience(this.givenUp + length)) this.givenUp++;
      else if (search.work >= limit || !search.improve(h, tries, count < 0 ? 0 : Math.sign(mesh.count - count)))
        next.add(h);
      else search.listMisses(next);
    }
    this.queue = next;
    this.next = queue;
  }

  /** Many bad faces call for a finer mesh or the repair, not for a longer search. */
  private patience(faces: int): int {
    return faces > 4 * FEW_FAULTS ? PATIENCE.hurried : faces > 15 || !this.faultsOnly ? PATIENCE.miss : PATIENCE.fault;
  }

  private isBad(h: int): boolean {
    const { binding, eligible } = this;
    const { mesh } = binding;
    if (!mesh.isReal(h) || !(this.faultsOnly ? isOutside(mesh, h, SOUND) : missesAim(mesh, h, this.search.aim)))
      return false;
    if (!eligible) return !isOutOfReach(binding, h);
    return mesh.corners[h] >= eligible.length || eligible[mesh.corners[h]] > 0;
  }
}
