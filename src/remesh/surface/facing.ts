// No edit or move may turn a face away from the input. That one rule keeps thin parts from folding or swapping sides.
import type { int } from '../../core/int.js';
import { FREE, GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The least facing that a change may leave, unless it was less before. A limb with three sides has 0.5. */
export const UPRIGHT = 0.3;
/** In a crevice the input's normals point every way, and a fault there may have no upright way out. */
export const UPRIGHT_IF_LENIENT = -0.15;

/** The mean cosine between the normal of triangle abc and the input's at its free corners; 1 if it has none. */
export function facing({ positions: p, normals: n, kinds }: HalfedgeMesh, a: int, b: int, c: int): number {
  const free = (kinds[a] === FREE ? 1 : 0) + (kinds[b] === FREE ? 1 : 0) + (kinds[c] === FREE ? 1 : 0);
  if (free === 0) return 1;
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const sum =
    x * (n[3 * a] + n[3 * b] + n[3 * c]) +
    y * (n[3 * a + 1] + n[3 * b + 1] + n[3 * c + 1]) +
    z * (n[3 * a + 2] + n[3 * b + 2] + n[3 * c + 2]);
  return sum / (free * Math.sqrt(x * x + y * y + z * z) + 1e-300);
}

/** The least facing among the faces round `v`. */
export function ringFacing(mesh: HalfedgeMesh, v: int): number {
  const first = mesh.outgoing[v];
  let least = 1.0;
  let h = first;
  do {
    const a = mesh.head(h);
    const b = mesh.apex(h);
    if (mesh.kinds[a] !== GHOST && mesh.kinds[b] !== GHOST) least = Math.min(least, facing(mesh, v, a, b));
  } while ((h = mesh.turn(h)) !== first);
  return least;
}
