// A method's own result, without the polish. For push-pull that is the paper's algorithm, run until it converges.
import { sequence } from '../../core/arrays.js';
import { pushPull } from '../../sample/push-pull/push-pull.js';
import { compiled } from '../../wasm/compiled.js';
import { forceCount } from '../sizing/balance.js';
import type { Remesher } from '../remesher.js';
import { compact } from '../halfedge/layout.js';
import { FREE, GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import { mendFaces } from '../optimize/polish.js';
import { flipToDelaunay, flipToDual } from './dual.js';
import { MovingMesh, PAPER_TARGETS } from './moving-mesh.js';
import { gradeSizes } from '../sizing/sizes.js';
import { sweep } from '../optimize/sweeps.js';

/** A target that is out of reach stirs the points for ever, so each failure is followed by easier ones. */
const TARGETS = [
  PAPER_TARGETS,
  { ...PAPER_TARGETS, capacity: 0.15, thorough: true },
  { conflict: 0.87, coverage: 0.65, capacity: 0.3, thorough: true },
];
/**
 * The paper's radii rule out obtuse angles only where the size is constant. A circumradius below 1 / sqrt(2) of the root
 * mean square of the two shortest edges does so anywhere.
 */
const ROUNDNESS = 0.7;
const EFFORT = { sweeps: 3000, patience: 100, eager: true, kicks: true, roundness: ROUNDNESS };

/** The paper has no curves. Push-pull leaves the vertices on them and this many rings beside them to the polish. */
const HELD_RINGS = 1;

/** 1 for each vertex that is on a curve, or within `rings` edges of one. */
function nearCurves(mesh: HalfedgeMesh, rings: number): Uint8Array {
  let near = mesh.kinds.slice(0, mesh.vertexEnd).map((kind) => Number(kind !== FREE && kind < GHOST));
  for (let ring = 0; ring < rings; ring++) {
    const wider = near.slice();
    for (let h = 0; h < mesh.edgeEnd; h++) if (near[mesh.corners[h]]) wider[mesh.head(h)] = 1;
    near = wider;
  }
  return near;
}

/** Returns whether the paper's conflict radius and coverage were reached, away from curves. */
function converge(remesher: Remesher): boolean {
  const { mesh, binding, editor, relaxer, plan, random } = remesher;
  const { onProgress, signal } = remesher.watch;
  // The paper's spacing comes from the input's area, which a closed mesh falls a little short of.
  if (plan.input.curves.firmness.length === 0) binding.scales.scale = plan.scales.scale;
  compiled({ gradeSizes })(binding);
  // Where sizes vary, the paper's capacities are never reached.
  for (const [attempt, targets] of TARGETS.slice(plan.input.sizes ? 1 : 0).entries()) {
    if (attempt > 0) {
      mesh.awake.set(nearCurves(mesh, HELD_RINGS).map((near) => 1 - near));
      sweep(remesher, ['spread', 'spread', 'spread']);
    }
    compact(mesh);
    const near = nearCurves(mesh, HELD_RINGS);
    const points = new (compiled({ MovingMesh }))(
      editor,
      relaxer,
      sequence(mesh.count).filter((v) => !near[v]),
    );
    const { converged } = pushPull(points, { ...targets, ...EFFORT, random, onProgress, signal });
    if (converged) return targets.conflict === PAPER_TARGETS.conflict;
  }
  return false;
}

/** Mends the bad faces at the vertices that push-pull leaves alone, and at their neighbours. */
function mendBesideCurves(remesher: Remesher): void {
  const { mesh } = remesher;
  const near = nearCurves(mesh, HELD_RINGS + 2);
  if (near.includes(1)) mendFaces(remesher, near);
}

/** Returns whether push-pull, if that is the method, reached its targets. */
export function unpolished(remesher: Remesher): boolean | undefined {
  const settle = (): void => {
    if (remesher.target !== undefined) forceCount(remesher.editor, remesher.random, remesher.target);
  };
  settle();
  if (remesher.plan.method !== 'ppo') {
    flipToDual(remesher);
    return undefined;
  }
  mendBesideCurves(remesher);
  const converged = converge(remesher);
  // The paper's radii bound the angles of Delaunay triangles only.
  flipToDelaunay(remesher);
  mendBesideCurves(remesher);
  settle();
  return converged;
}
