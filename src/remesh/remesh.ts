import type { Watch } from '../core/progress.js';
import { type MeshLike, toMesh } from '../io/convert/mesh-like.js';
import { transferAttributes } from '../mesh/attributes/transfer.js';
import type { Mesh } from '../mesh/mesh.js';
import { prepareSurface, type Repairs } from '../mesh/prepare.js';
import { scoped } from '../wasm/compiled.js';
import { runCompiled, withOutsideListener } from '../wasm/run.js';
import { countOfStart } from '../sample/start.js';
import { type RemeshOptions, resolveRemeshOptions, type Settings } from './options.js';
import { type Outcome, runPlans } from './stages.js';
import { adviceOn, dependsOnCount, findWorkingCount } from './verify/advice.js';
import type { RemeshQuality } from './verify/certificate.js';
import type { Problem } from './verify/problems.js';
import { findWarnings, type OffSurface } from './verify/warnings.js';

export { resolveRemeshOptions };

/** What `remesh` returns. */
export interface Remeshed {
  /** The new mesh, with the input's attributes. */
  mesh: Mesh;
  /** Measured on `mesh`, against the repaired input. */
  quality: RemeshQuality;
  /** The edge length aimed for at each vertex, in the mesh's units. */
  sizes: Float64Array;
  /** What was mended in the input first. */
  repairs: Repairs;
  /** What was given up without breaking a promise. */
  warnings: string[];
  /** The promises that `mesh` does not keep. Empty if all is well. */
  problems: Problem[];
  /** The same as sentences: each problem's message, and then the advice. */
  unmet: string[];
  /** The vertices that left the input, within `detail`, to mend a fault. Those that `fit` moves are not counted. */
  offSurface: OffSurface;
  /** If the count was too low: a higher one at which the same options were seen to keep every promise. */
  workingCount?: number;
}

/**
 * Remeshes a surface with no obtuse triangle, the topology of the repaired input and no new self-intersection. Each
 * promise is measured on the result, and one that is not kept is listed in `problems`. Throws a `DataError` if the mesh
 * has no faces or no area, and a `UsageError` for a wrong option.
 *
 * @example
 * const { mesh, problems } = remesh(await readMesh('meshes/double-torus.obj'), { count: 1000 });
 * if (problems.length === 0) await writeMesh('out/even.obj', mesh);
 */
export function remesh(input: MeshLike, options: RemeshOptions = {}): Remeshed {
  const settings = resolveRemeshOptions(options);
  if (settings.start !== undefined) {
    const count = countOfStart(settings.start);
    if ((settings.edgeLength ?? settings.tolerance ?? settings.maxError) === undefined) settings.count ??= count;
  }
  const source = toMesh(input);
  return runCompiled(() => remeshSource(source, withOutsideListener(settings)));
}

function remeshSource(source: Mesh, settings: Settings): Remeshed {
  const { surface, repairs } = prepareSurface(source, { weld: settings.weld, mergeWalls: true });
  const { plan, outcome } = runPlans(surface, settings, settings);
  const { certificate, offSurface } = outcome;
  const { overlay, quality } = certificate;

  const attempt = (count: number, watch: Watch): Outcome =>
    scoped(() => runPlans(surface, { ...settings, count }, watch).outcome);
  const mayHelp =
    settings.polish &&
    !plan.hurried &&
    outcome.problems.length > 0 &&
    outcome.problems.every((problem) => dependsOnCount(problem, certificate, plan));
  const workingCount =
    typeof settings.count === 'number' && mayHelp
      ? findWorkingCount(settings.count, outcome, attempt, settings)
      : undefined;
  const problems = outcome.problems.map((problem) => ({
    ...problem,
    advice: adviceOn(problem, certificate, plan, settings, workingCount),
  }));

  const bound = { ...overlay, faces: overlay.inputFaces, centres: outcome.centres };
  return {
    mesh: transferAttributes(plan.surface, bound, certificate.mesh.positions),
    quality,
    sizes: overlay.sizes.map((size) => size * surface.frame.scale),
    repairs,
    warnings: findWarnings(certificate, plan, offSurface),
    problems,
    unmet: [...problems.map(({ message }) => message), ...new Set(problems.map(({ advice }) => advice))],
    offSurface,
    ...(workingCount && { workingCount }),
  };
}
