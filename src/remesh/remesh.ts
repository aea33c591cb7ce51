import { UsageError } from '../core/errors.js';
import { resolveOptions } from '../core/options.js';
import { type MeshLike, toMesh } from '../io/convert/mesh-like.js';
import { roundAsWritten } from '../io/rounding.js';
import { transferAttributes } from '../mesh/attributes/transfer.js';
import type { Mesh } from '../mesh/mesh.js';
import { prepareSurface, type Repairs } from '../mesh/prepare.js';
import type { Attempt } from './verify/attempt.js';
import { brokenPromises, certify, smallAngles, type RemeshQuality } from './verify/certificate.js';
import { REMESH_OPTIONS, type RemeshOptions, type Settings } from './options.js';
import type { Plan } from './plan.js';
import { Reference } from './surface/reference.js';
import { buildBest, findWorkingCount } from './retry.js';

export interface Remeshed {
  mesh: Mesh;
  /** Measured on `mesh`, against the repaired input. */
  quality: RemeshQuality;
  /** The edge length aimed for at each vertex, in the mesh's units. */
  sizes: Float64Array;
  repairs: Repairs;
  warnings: string[];
  /** Promises that `mesh` does not keep, with where and what to try. Empty if all is well. */
  unmet: string[];
  /** If the count was too low: a higher one at which the same options were seen to keep every promise. */
  workingCount?: number;
}

/** Checks the options and fills in the defaults. Throws a `UsageError`. */
export function resolveRemeshOptions(options: RemeshOptions): Settings {
  const settings = resolveOptions(REMESH_OPTIONS, options, ['format']);
  if ([settings.count, settings.edgeLength, settings.tolerance].filter((size) => size !== undefined).length > 1) {
    throw new UsageError('give only one of a count, an edge length and a tolerance');
  }
  return settings;
}

function advice({ polish, tolerance, border }: Settings, plan: Plan, workingCount: number | undefined): string {
  if (workingCount !== undefined) return `the count is too low for this shape; ${workingCount} vertices work`;
  if (!polish) return 'try again with the polish';
  if (tolerance !== undefined) return 'try a larger tolerance, or keep sharp edges with a crease angle';
  if (border === 'keep') return 'kept borders cannot be refined; try more vertices, another seed, or resampled borders';
  if (plan.copyCount > 0) return 'junctions of sheets cannot be refined; try more vertices, or remesh the sheets apart';
  return 'try more vertices, another seed or a larger crease angle';
}

/** The attempt as a file of this format would hold it. */
function rounded(attempt: Attempt, plan: Plan, reference: Reference, { format }: Settings): Attempt {
  const { mesh } = attempt.certificate;
  const positions = roundAsWritten(mesh.positions, format);
  if (positions === mesh.positions) return attempt;
  const certificate = certify({ positions, indices: mesh.indices }, reference, plan.weld || format === 'stl');
  const unmet = brokenPromises(certificate, plan, attempt.folded);
  if (unmet.length > attempt.unmet.length)
    unmet.push(`${format} holds single precision and loses too much here; try OBJ, PLY or OFF`);
  return { ...attempt, certificate, unmet };
}

/**
 * Remeshes a surface with exactly `count` vertices, no obtuse triangle, the topology of the repaired input and no new
 * self-intersection (push-pull after Ahmed et al. 2017, then an angle polish). Each promise is measured on the result,
 * and one that is not kept is listed in `unmet`. Throws a `DataError` if the mesh has no faces or no area, and a
 * `UsageError` for a wrong option.
 */
export function remesh(input: MeshLike, options: RemeshOptions = {}): Remeshed {
  const settings = resolveRemeshOptions(options);
  const { surface, repairs } = prepareSurface(toMesh(input));
  const reference = new Reference(surface);
  if (settings.edgeLength === undefined && settings.tolerance === undefined)
    settings.count ??= reference.topology.vertices;
  const { plan, attempt } = buildBest(reference, settings);
  const { certificate, unmet } = rounded(attempt, plan, reference, settings);
  if (attempt.converged === false)
    unmet.push('push-pull did not reach a conflict radius of 0.90 and a coverage of 0.63');
  let workingCount: number | undefined;
  if (attempt.unmet.length > 0 || attempt.converged === false) {
    if (settings.count !== undefined && settings.polish) {
      workingCount = findWorkingCount(
        reference,
        settings,
        Math.max(settings.count, certificate.quality.vertices / 1.5),
      );
    }
    unmet.push(advice(settings, plan, workingCount));
  }
  const { positions, indices } = certificate.mesh;
  const mesh = {
    ...transferAttributes(plan.surface, { positions: attempt.positions, indices, faces: attempt.faces }),
    positions,
  };
  const sizes = attempt.sizes.map((size) => size * surface.frame.scale);
  const warnings = [...plan.warnings];
  if (settings.polish && unmet.length === 0) warnings.push(...smallAngles(certificate.mesh, attempt.unsound));
  return { mesh, quality: certificate.quality, sizes, repairs, warnings, unmet, ...(workingCount && { workingCount }) };
}
