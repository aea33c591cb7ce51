// Large changes with which a trial at a stubborn fault may begin. None is kept unless the whole trial is valid and better.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { OrderedSet } from '../../core/ordered-set.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { FIRM } from '../features/curves.js';
import type { TriangleComplex } from './complex.js';
import { THIN } from './cost.js';
import type { RepairTools } from './search.js';

/** The share of the trials that begin with each. The rest begin with none. */
const SHARES = { lift: 0.2, iron: 0.25, implode: 0.2, excise: 0.15 };
/** The most collapses in a row, and the most vertices ironed at once. */
const MOST = 60;

/** Cutting faces away comes last, after this many failures, and takes a spike of up to this many diagonals. */
const EXCISION_AFTER = 60;
const LONGEST_SPIKE = 0.03;

/** The vertices of an excision: all of the bad faces, those with good faces too, those that may stay, and those that do. */
const doomed = new OrderedSet();
const sinks = new List(new Int32Array(64));
const staying = new OrderedSet();
const side = new OrderedSet();

/** Any side of any face round `v`. */
export function edgeNear({ mesh, random }: RepairTools, v: int): int {
  let chosen = -1;
  for (let c = mesh.first[v], seen = 1; c >= 0; c = mesh.next[c], seen++) if (random.below(seen) === 0) chosen = c;
  const k = random.below(3);
  return k === 0 ? chosen : k === 1 ? nextEdge(chosen) : previousEdge(chosen);
}

/** Moves the corners of the face of `h`, and their neighbours, to one side of the input: away from a sheet in the way. */
function lift({ mesh, edits, mover, random }: RepairTools, h: int): void {
  const height = edits.leeway * (2 * random.next() - 1);
  for (let k = 0; k < 3; k++) edits.wakeRing(mesh.corners[h + k]);
  for (const v of edits.patch.toArray()) {
    edits.loosen(v);
    mover.lift(v, height);
  }
}

const squaredLength = (mesh: TriangleComplex, h: int): number =>
  squaredDistance(mesh.positions, mesh.corners[h], mesh.head(h));

/** Collapses edges round `centre`, short ones first, with no regard for the meshes on the way. Returns what it became. */
function implode(tools: RepairTools, centre: int, collapses: int): int {
  const { mesh, edits } = tools;
  edits.turnsFaces = true;
  for (let tries = 3 * collapses; collapses > 0 && tries > 0; tries--) {
    const [first, second] = [edgeNear(tools, centre), edgeNear(tools, centre)];
    const h = squaredLength(mesh, first) < squaredLength(mesh, second) ? first : second;
    const [a, b] = [mesh.corners[h], mesh.head(h)];
    if (!edits.collapse(a, b) && !edits.collapse(b, a)) continue;
    collapses--;
    if (mesh.first[centre] < 0) centre = centre === a ? b : a;
  }
  edits.wakeRing(centre);
  return centre;
}

/**
 * Cuts away the bad faces that hang together with that of `h`, by merging their vertices into a neighbour with good
 * faces too. This removes a spike whose tip has strayed to another sheet, where the mesh has other faces anyway.
 */
function excise({ mesh, edits, trial, envelope, random }: RepairTools, h: int): void {
  doomed.clear();
  staying.clear();
  side.clear();
  sinks.length = 0;
  for (let k = 0; k < 3; k++) doomed.add(mesh.corners[h + k]);
  for (let i = 0; i < doomed.list.length; i++) {
    const v = doomed.list.items[i];
    let good = 0;
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      if (trial.states[faceOf(c)] === 0 && trial.costs[faceOf(c)] < THIN.cost) good++;
      else if (doomed.list.length < 2 * MOST) {
        doomed.add(mesh.head(c));
        doomed.add(mesh.apex(c));
      }
    }
    if (good >= 2) sinks.push(v);
  }
  for (let i = 0; i < sinks.length; i++) if (random.next() < 0.8) staying.add(sinks.items[i]);
  const keeper = random.below(sinks.length);
  // Only what hangs together with the keeper's side stays; the tip may have good faces of its own.
  side.add(sinks.length > 0 ? sinks.items[keeper] : mesh.corners[h]);
  for (let i = 0; i < side.list.length; i++)
    for (let c = mesh.first[side.list.items[i]]; c >= 0; c = mesh.next[c])
      if (staying.has(mesh.head(c)) && trial.states[faceOf(c)] === 0) side.add(mesh.head(c));
  edits.turnsFaces = true;
  edits.holds = FIRM;
  envelope.witnessFloor = LONGEST_SPIKE;
  for (let merged = true; merged;) {
    merged = false;
    for (let i = 0; i < doomed.list.length; i++) {
      const v = doomed.list.items[i];
      for (let c = mesh.first[v]; c >= 0 && !side.has(v); c = mesh.first[v] < 0 ? -1 : mesh.next[c]) {
        const w = mesh.head(c);
        if (side.has(w) && edits.collapse(v, w)) merged = true;
      }
    }
  }
}

/** Smooths out pleats below the detail among about `count` vertices round `centre`, and lets their creases go. */
function iron({ mesh, edits, mover }: RepairTools, centre: int, count: int): void {
  const { patch } = edits;
  edits.wakeRing(centre);
  for (let i = 0; i < patch.length && patch.length < count; i++) edits.wakeRing(patch.items[i]);
  const vertices = patch.toArray();
  edits.leeway = edits.detail;
  edits.holds = FIRM;
  for (const v of vertices) {
    if (mesh.first[v] < 0) continue;
    edits.loosen(v);
    if (mesh.firmnessAt(v) < FIRM) edits.release(v);
  }
  for (let sweep = 0; sweep < 5; sweep++) for (const v of vertices) mover.smooth(v);
}

/** Perhaps changes the mesh round the face of `h`, and the more widely the more `failures` there have been. */
export function unsettle(tools: RepairTools, h: int, failures: int): void {
  const { mesh, random } = tools;
  const extent = 2 + random.below(Math.min(MOST, failures >> 1));
  const corner = mesh.corners[h + random.below(3)];
  let draw = random.next();
  if (failures > EXCISION_AFTER && (draw -= SHARES.excise) < 0) excise(tools, h);
  else if ((draw -= SHARES.lift) < 0) lift(tools, h);
  else if ((draw -= SHARES.implode) < 0) implode(tools, corner, extent);
  else if (draw < SHARES.iron) iron(tools, implode(tools, corner, random.below(extent)), extent);
}
