import { UsageError } from '../core/errors.js';
import { resolveOptions } from '../core/options.js';
import { type MeshLike, toMesh } from '../io/mesh-like.js';
import { roundAsWritten } from '../io/rounding.js';
import { transferAttributes } from '../mesh/attributes.js';
import type { Mesh } from '../mesh/mesh.js';
import { prepareSurface, type Repairs } from '../mesh/prepare.js';
import type { Surface } from '../mesh/surface.js';
import { type Attempt, build } from './build.js';
import { brokenPromises, certify, type RemeshQuality } from './certificate.js';
import { REMESH_OPTIONS, type RemeshOptions, type Settings } from './options.js';
import { makePlan, type Plan } from './plan.js';
import { Reference } from './reference.js';

export interface Remeshed {
  mesh: Mesh;
  /** Measured on `mesh`, against the repaired input. */
  quality: RemeshQuality;
  /** The edge length aimed for at each vertex, in the mesh's units. */
  sizes: Float64Array;
  repairs: Repairs;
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

/** Remeshes at rising counts until one keeps every promise. The vertices tried in all are bounded. */
function findWorkingCount(
  surface: Surface,
  settings: Settings,
  reference: Reference,
  failed: number,
): number | undefined {
  const next = (count: number): number => Number(Math.ceil(Math.max(1.8 * count, 12)).toPrecision(2));
  for (let count = next(failed); count <= Math.min(40_000, Math.max(16_000, 4 * failed));) {
    const { unmet, certificate } = build(makePlan(surface, { ...settings, count }), reference, settings);
    if (unmet.length === 0) return count;
    count = next(Math.max(count, certificate.quality.vertices));
  }
  return undefined;
}

function advice(settings: Settings, workingCount: number | undefined): string {
  if (workingCount !== undefined) return `the count is too low for this shape; ${workingCount} vertices work`;
  if (!settings.polish) return 'try again with the polish';
  if (settings.tolerance !== undefined) return 'try a larger tolerance, or keep sharp edges with a crease angle';
  return `try more vertices, another seed${settings.border === 'keep' ? ', resampled borders' : ''} or a larger crease angle`;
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
  const plan = makePlan(surface, settings);
  const attempt = build(plan, reference, settings);
  const { certificate, unmet } = rounded(attempt, plan, reference, settings);
  let workingCount: number | undefined;
  if (attempt.unmet.length > 0) {
    if (settings.count !== undefined && settings.polish && !process.env.NOFIND) {
      workingCount = findWorkingCount(
        surface,
        settings,
        reference,
        Math.max(settings.count, certificate.quality.vertices / 1.5),
      );
    }
    unmet.push(advice(settings, workingCount));
  } else if (attempt.converged === false)
    unmet.push('push-pull did not reach a conflict radius of 0.90 and a coverage of 0.63; try again with the polish');
  const { positions, indices } = certificate.mesh;
  const mesh = {
    ...transferAttributes(plan.surface, { positions: attempt.positions, indices, faces: attempt.faces }),
    positions,
  };
  const sizes = attempt.sizes.map((size) => size * surface.frame.scale);
  return { mesh, quality: certificate.quality, sizes, repairs, unmet, ...(workingCount && { workingCount }) };
}
