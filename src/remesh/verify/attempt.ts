// A halfedge mesh, copied out and measured.
import { tick } from '../../core/progress.js';
import { gather } from '../../mesh/weld.js';
import { brokenPromises, type Certificate, certify } from './certificate.js';
import { extract, type Extract } from '../surface/extract.js';
import { foldedFaces, unsoundFaces } from './faults.js';
import { fit } from '../optimize/fit.js';
import type { Remesher } from '../remesher.js';

export interface Attempt {
  result: Extract;
  certificate: Certificate;
  /** Faces that are turned away from the input, and those that `isOutside` the sound angles. */
  folded: number[];
  unsound: number[];
  unmet: string[];
  /** Each vertex in working coordinates, and the face of the plan's surface under it. */
  positions: Float64Array;
  faces: Int32Array;
  sizes: Float64Array;
  /** Whether push-pull, if it ran alone, reached its targets. */
  converged?: boolean;
}

export function judge({ mesh, binding, plan, reference, watch }: Remesher): Attempt {
  tick(watch, 'checking', 0);
  const result = extract(binding, plan.surface, plan.copies);
  const certificate = certify({ positions: result.positions, indices: result.indices }, reference, plan.weld);
  const folded = foldedFaces(mesh, result);
  return {
    result,
    certificate,
    folded,
    unsound: unsoundFaces(mesh, result),
    unmet: brokenPromises(certificate, plan, folded),
    positions: gather(mesh.positions, 3, result.vertices),
    sizes: gather(mesh.sizes, 1, result.vertices),
    faces: result.vertices.map((v) => mesh.inputFaces[v]),
  };
}

/** Lower is better: broken promises count first, then faults, then the distance from the input. */
export function scoreOf({ unmet, unsound, folded, certificate }: Attempt, tolerance: number): number {
  const faults = 2 * unsound.length + 3 * (folded.length + certificate.piercing.length + certificate.quality.obtuse);
  return 1e6 * Math.min(1, unmet.length) + faults + 1.5 * Math.max(1, certificate.quality.hausdorff / tolerance);
}

/** The remesher's latest attempt with its vertices fitted, as far as that breaks no promise. */
export function fitted({ binding, plan, reference, watch }: Remesher, attempt: Attempt): Attempt {
  const { result } = attempt;
  const held = new Set<number>();
  for (let tries = 0; tries < 4; tries++) {
    tick(watch, 'fitting', tries / 4);
    const positions = fit(binding, result, reference.tree, plan.surface.frame, held);
    const certificate = certify({ positions, indices: result.indices }, reference, plan.weld);
    const unmet = brokenPromises(certificate, plan, attempt.folded);
    if (unmet.length <= attempt.unmet.length) return { ...attempt, certificate, unmet };
    for (const face of certificate.piercing) for (let k = 0; k < 3; k++) held.add(result.indices[3 * face + k]);
  }
  return attempt;
}
