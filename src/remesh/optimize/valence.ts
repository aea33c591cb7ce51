// No placing of vertices can mend a wrong number of faces round one: four force a right angle, eight force 45 degrees.
import type { int } from '../../core/int.js';
import { lesser } from '../../geometry/extremes.js';
import { dotAt, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Editor } from '../halfedge/editor.js';
import type { Patch } from '../halfedge/patch.js';
import { FREE, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

function cosineAt({ positions }: HalfedgeMesh, a: int, b: int, c: int): number {
  return dotAt(positions, a, b, c) / Math.sqrt(squaredDistance(positions, a, b) * squaredDistance(positions, a, c));
}

/** The arc cosine, to 0.0001 (Abramowitz and Stegun, 4.4.45). */
function roughAngle(cosine: number): number {
  const x = lesser(Math.abs(cosine), 1);
  const angle = Math.sqrt(1 - x) * (1.5707288 + x * (-0.2121144 + x * (0.074261 - 0.0187293 * x)));
  return cosine < 0 ? Math.PI - angle : angle;
}

/** The cost of `faces` in an angle that `ideal` equilateral faces would fill. */
export function valenceCost(faces: int, ideal = 6.0): number {
  const square = (6 * (faces - ideal) ** 2) / (ideal === 6 ? 6 : faces);
  // So few faces that one must be about obtuse.
  return square * (1 + 0.3 * square) + (60 * ideal > 85 * faces ? 8 : 0);
}

/** The rise in cost if the start of `h` had `change` more faces, between the curves on either side of the face of `h`. */
export function valenceChange(mesh: HalfedgeMesh, h: int, change: int): number {
  const v = mesh.corners[h];
  if (mesh.kinds[v] === FREE) return valenceCost(mesh.valences[v] + change) - valenceCost(mesh.valences[v]);
  if (!mesh.isReal(h)) return 0;
  let first = h;
  while (mesh.tags[first] < 0 && (first = nextEdge(mesh.twins[first])) !== h);
  let faces = 0;
  let angle = 0.0;
  let e = first;
  do {
    faces++;
    angle += roughAngle(cosineAt(mesh, v, mesh.head(e), mesh.apex(e)));
    e = mesh.turn(e);
  } while (e !== first && mesh.tags[e] < 0);
  return valenceCost(faces + change, (3 * angle) / Math.PI) - valenceCost(faces, (3 * angle) / Math.PI);
}

/** The rise in the cost of the valences if `h` were flipped. */
export function flipCost(mesh: HalfedgeMesh, h: int): number {
  const t = mesh.twins[h];
  const ends = valenceChange(mesh, h, -1) + valenceChange(mesh, t, -1);
  return ends + valenceChange(mesh, previousEdge(h), 1) + valenceChange(mesh, previousEdge(t), 1);
}

/** Flips `h` unless that leaves an angle too near straight for relaxation to mend. */
export function flipIfRoomy(editor: Editor, h: int): boolean {
  const { mesh } = editor;
  const c = mesh.apex(h);
  const d = mesh.apex(mesh.twins[h]);
  return cosineAt(mesh, mesh.corners[h], c, d) > -0.96 && cosineAt(mesh, mesh.head(h), c, d) > -0.96 && editor.flip(h);
}

/** What flipping `h` is worth: above 0 if it improves the valences, and more the longer the edge. */
function flipGain(editor: Editor, h: int, kept: int): number {
  const { mesh } = editor;
  if (mesh.tags[h] >= 0 || h === kept || mesh.twins[h] === kept || !mesh.isReal(h) || !editor.mayReach(h)) return 0;
  const cost = flipCost(mesh, h);
  return cost < -0.01 ? mesh.stretch(h) - cost : 0;
}

/**
 * Flips the edge out of `v` that improves the valences most, if one does; or, if `v` may be short of faces, an edge
 * across from it. `kept` is an edge to leave alone, and so is any that `patch` could not restore.
 */
export function mendValence(editor: Editor, v: int, kept = -1, patch?: Patch): boolean {
  const { mesh } = editor;
  const first = mesh.outgoing[v];
  const short = mesh.kinds[v] !== FREE || mesh.valences[v] < 5;
  let best = -1;
  let most = 0.0;
  let h = first;
  do {
    const spoke = flipGain(editor, h, kept);
    const rim = short && (!patch || patch.holds(mesh.twins[nextEdge(h)])) ? flipGain(editor, nextEdge(h), kept) : 0;
    if (Math.max(spoke, rim) <= most) continue;
    most = Math.max(spoke, rim);
    best = spoke > rim ? h : nextEdge(h);
  } while ((h = mesh.turn(h)) !== first);
  return best >= 0 && flipIfRoomy(editor, best);
}
