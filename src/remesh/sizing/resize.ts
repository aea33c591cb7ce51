// Splits and collapses edges, at the vertices that are awake, until they are about as long as their sizes.
import type { int } from '../../core/int.js';
import type { Random } from '../../core/random.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Editor } from '../halfedge/editor.js';
import { flanksWedge } from '../features/wedges.js';
import { FREE, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** Edges beyond these many sizes are split or collapsed. Along curves, where nothing else sets the density, sooner. */
const LONG = 1.65;
const SHORT = 0.56;
/** See `LONG`. */
export const LONG_ON_CURVE = 1.4;
const SHORT_ON_CURVE = 0.68;

/** Splits near the middle, not at it, or a regular input would give a lattice whatever the seed. */
export function splitAndRestore(editor: Editor, h: int, random: Random): boolean {
  const v = editor.split(h, 0.44 + 0.12 * random.next());
  if (v >= 0) editor.restoreAround(v, false);
  return v >= 0;
}

/** Collapses `h` if that is safe, and tidies the edges round the vertex that stays. Returns whether it did. */
export function collapseAndRestore(editor: Editor, h: int, longest: number, leeway = 1.0): boolean {
  const kept = editor.mesh.head(h);
  if (!editor.collapse(h, longest, leeway)) return false;
  editor.restoreAround(kept, true);
  return true;
}

function hasLongerSide(mesh: HalfedgeMesh, h: int, stretch: number): boolean {
  return mesh.isReal(h) && Math.max(mesh.stretch(nextEdge(h)), mesh.stretch(previousEdge(h))) > stretch;
}

/** One pass of splits, each on an edge that is about the longest of its faces. Returns their number. */
export function splitLongEdges(editor: Editor, random: Random): int {
  const { mesh, binding } = editor;
  let splits = 0;
  for (let h = 0, end = mesh.edgeEnd; h < end; h++) {
    const a = mesh.corners[h];
    if (a < 0 || (h > mesh.twins[h] && mesh.tags[h] < 0) || !mesh.awake[a]) continue;
    const b = mesh.head(h);
    const least = 0.5 * LONG_ON_CURVE * (mesh.sizes[a] + mesh.sizes[b]);
    if (squaredDistance(mesh.positions, a, b) < least * least || !mesh.isPrimary(h)) continue;
    const stretch = mesh.stretch(h);
    const onCurve = mesh.tags[h] >= 0;
    if (stretch < (onCurve ? LONG_ON_CURVE : LONG)) continue;
    if (onCurve && flanksWedge(mesh, h) && mesh.length(h) < LONG * binding.scales.scale * mesh.fields[mesh.corners[h]])
      continue;
    const rival = Math.max(LONG, 1.3 * stretch);
    if (hasLongerSide(mesh, h, rival) || hasLongerSide(mesh, mesh.twins[h], rival)) continue;
    if (splitAndRestore(editor, h, random)) splits++;
  }
  return splits;
}

/** The edge out of `v`, along which it could be collapsed, with the least stretch above `above`; or -1. */
function shortestSpoke(mesh: HalfedgeMesh, v: int, above: number): int {
  const first = mesh.outgoing[v];
  let best = -1;
  let least = Infinity;
  let h = first;
  do {
    if (mesh.kinds[v] === SLIDING && mesh.tags[h] < 0) continue;
    const stretch = mesh.stretch(h);
    if (stretch >= least || stretch <= above) continue;
    least = stretch;
    best = h;
  } while ((h = mesh.turn(h)) !== first);
  return best;
}

/** Removes `v` along one of its three shortest edges that are under `short` sizes. Returns where to, or -1. */
export function removeVertex(editor: Editor, v: int, short: number, longest: number, leeway = 1.0): int {
  const { mesh } = editor;
  for (let tries = 0, above = -1.0; tries < 3; tries++) {
    const h = shortestSpoke(mesh, v, above);
    if (h < 0 || (above = mesh.stretch(h)) >= short) break;
    const kept = mesh.head(h);
    if (collapseAndRestore(editor, h, longest, leeway)) return kept;
  }
  return -1;
}

function endsOfShortEdges({ corners, tags, positions, sizes, edgeEnd, vertexEnd }: HalfedgeMesh): Uint8Array {
  const ends = new Uint8Array(vertexEnd);
  for (let h = 0; h < edgeEnd; h++) {
    const a = corners[h];
    const b = corners[nextEdge(h)];
    if (a >= b) continue;
    const most = 0.5 * (tags[h] < 0 ? SHORT : SHORT_ON_CURVE) * (sizes[a] + sizes[b]);
    if (squaredDistance(positions, a, b) < most * most) ends[a] = ends[b] = 1;
  }
  return ends;
}

/** One pass of collapses, spread out so that the mesh coarsens evenly. Returns their number. */
export function collapseShortEdges(editor: Editor, random: Random): int {
  const { mesh } = editor;
  const due = endsOfShortEdges(mesh);
  const before = mesh.count;
  const start = random.below(due.length);
  for (let i = 0; i < due.length; i++) {
    const v = (i + start) % due.length;
    if (!due[v] || mesh.kinds[v] > SLIDING || !mesh.awake[v]) continue;
    const kept = removeVertex(
      editor,
      v,
      mesh.kinds[v] === FREE ? SHORT : SHORT_ON_CURVE,
      mesh.kinds[v] === FREE ? 1.9 : 2.2,
    );
    if (kept >= 0) due[kept] = 0;
  }
  return before - mesh.count;
}
