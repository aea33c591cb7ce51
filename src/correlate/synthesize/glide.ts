import type { Domain } from '../../domain/domain.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';

/** Lengths below this, on a surface with a diagonal of 1, are rounding. */
const ROUNDING = 1e-12;
/** The normal of a rectangle's only face. */
const UP = Float64Array.of(0, 0, 1);

/**
 * Brings `place`, which has moved off `face`, back into the domain and returns its face. Returns -1 if it has left the
 * domain sideways, over a border or a sharp ridge, where points that were only stopped would line up.
 */
export function glide(domain: Domain, place: Float64Array, face: number): number {
  let x = place[0];
  let y = place[1];
  let z = place[2];
  const reached = domain.settle(place, face);
  if (reached < 0 || domain.bounds.periodic) return reached;
  x -= place[0];
  y -= place[1];
  z -= place[2];
  const lost = x * x + y * y + z * z;
  if (!(domain instanceof SurfaceDomain)) return lost > 0 ? -1 : reached;
  const { normals } = domain.surface;
  const lift = x * normals[3 * reached] + y * normals[3 * reached + 1] + z * normals[3 * reached + 2];
  return lost > 2 * lift * lift + ROUNDING * ROUNDING ? -1 : reached;
}

/**
 * Makes `along` a unit vector in the tangent plane of `face`, and writes the one at a right angle to `across`. If
 * `along` has no part in that plane, the first axis that has takes its place.
 */
export function tangentFrame(domain: Domain, face: number, along: Float64Array, across: Float64Array): void {
  const normals = domain instanceof SurfaceDomain ? domain.surface.normals : UP;
  const nx = normals[3 * face];
  const ny = normals[3 * face + 1];
  const nz = normals[3 * face + 2];
  for (let axis = 0; axis < 4; axis++) {
    across[0] = ny * along[2] - nz * along[1];
    across[1] = nz * along[0] - nx * along[2];
    across[2] = nx * along[1] - ny * along[0];
    const square = across[0] ** 2 + across[1] ** 2 + across[2] ** 2;
    if (square > 1e-6 * (along[0] ** 2 + along[1] ** 2 + along[2] ** 2)) {
      for (let k = 0; k < 3; k++) across[k] /= Math.sqrt(square);
      break;
    }
    along.fill(0)[axis] = 1;
  }
  along[0] = across[1] * nz - across[2] * ny;
  along[1] = across[2] * nx - across[0] * nz;
  along[2] = across[0] * ny - across[1] * nx;
}
