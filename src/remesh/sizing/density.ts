// Brings the mesh to its sizes and its count, and learns on the way where the shape needs smaller sizes.
import { checkPointLimit } from '../../core/limits.js';
import { lengthPerSize } from '../../sizing/sizing.js';
import { tick } from '../../core/progress.js';
import { compiled } from '../../wasm/compiled.js';
import type { Remesher } from '../remesher.js';
import { compact, LARGE, tidy } from '../halfedge/layout.js';
import { balanceCurves, balanceDensity } from './balance.js';
import { halveLongEdges } from './halve.js';
import { collapseShortEdges, splitLongEdges } from './resize.js';
import { capBetweenCurves, capNarrows, gradeSizes, limitDetail, scaleToCount, wakeShrunken } from './sizes.js';
import { sweep } from '../optimize/sweeps.js';
import { pinWedges } from '../features/wedges.js';

/** The share of the count by which a local change may leave the mesh off, for the polish to settle. */
const GREATEST_DEBT = 0.02;

/**
 * How much the rest of the mesh may coarsen to pay for small features, as a factor on the edge length. Beyond that the
 * smallest features give way, or a flexible count does.
 */
const COARSENING = { fixed: 2, flexible: 1.5 };
/** The greatest that the least size may become, in plain edge lengths. Among very many parts, huge faces slow every check. */
const COARSEST = { usual: 64, hurried: 2 };
/** Rounds of evening out and capping: over the whole mesh, and then only where caps have fallen. */
const ROUNDS = { whole: 5, local: 3 };
/** They end when caps fall at no more than this share of the vertices. */
const FEW_CAPS = 0.0002;
/** The error in density, in vertices, that balancing leaves. Each vertex that it adds or removes is a flaw in a regular mesh. */
const SLACK = { first: 0.6, later: 0.9, regular: 6 };
/** Sweeps in which the vertices of a coarse mesh pack into hexagons. More gain little. */
const PACKING_SWEEPS = 14;
/** The survey starts with this tolerance, in diagonals. */
const FIRST_TOLERANCE = 0.0005;
/** Once a flexible count has given way, the edges and the distance are at most these many diagonals. */
const FREE_COUNT = { edge: 0.024, tolerance: 0.0035 };
/** With no size given, small features may bring the count up to this, or to this many times the input's. */
const CEILING = { count: 50_000, factor: 1.2 };

/** Splits and collapses until few edges are much too long or too short. */
function fitLengths(remesher: Remesher): void {
  const { mesh, editor, random } = remesher;
  const few = remesher.plan.hurried ? 0.02 : 0.002;
  for (let pass = 0; pass < 60; pass++) {
    const splits = compiled({ splitLongEdges })(editor, random);
    if (remesher.count === undefined && mesh.count > remesher.plan.expected) checkPointLimit(mesh.count, 'this size');
    tick(remesher.watch, 'placing vertices', 0.4 * Math.min(1, mesh.count / (remesher.count ?? Infinity)));
    if (splits <= few * mesh.count) break;
  }
  for (let pass = 0; pass < 60; pass++) {
    if (compiled({ collapseShortEdges })(editor, random) <= few * mesh.count) break;
    if (mesh.count < 0.3 * mesh.vertexEnd) compact(mesh);
  }
}

function updateSizes(remesher: Remesher): void {
  const { binding, plan, count } = remesher;
  const { scales } = binding;
  const plain = plan.scales.scale;
  const spacing = lengthPerSize(plan.surface.area, plan.expected);
  compiled({ gradeSizes })(binding);
  if (count !== undefined && !plan.flexible) {
    if (scales.least === 0 && compiled({ scaleToCount })(binding, count, COARSENING.fixed * plain)) return;
    scales.scale = COARSENING.fixed * plain;
    compiled({ limitDetail })(binding, count, plain, spacing, plan.hurried ? COARSEST.hurried : COARSEST.usual);
    if (scales.least === 0) compiled({ scaleToCount })(binding, count, COARSENING.fixed * plain);
  } else if (plan.flexible) {
    if (count !== undefined && compiled({ scaleToCount })(binding, count, COARSENING.flexible * plain)) return;
    remesher.target = undefined;
    scales.scale = Math.min(scales.scale, (plain * FREE_COUNT.edge) / spacing);
    scales.tolerance = Math.min(scales.tolerance, FREE_COUNT.tolerance);
    compiled({ limitDetail })(
      binding,
      Math.max(CEILING.count, CEILING.factor * plan.expected) + remesher.mesh.extraCopies,
      plain,
      spacing,
      COARSEST.usual,
    );
  }
}

/** Sets the density right at every scale. `slack` is the error left in place, in vertices. */
function balance(remesher: Remesher, slack: number): void {
  compiled({ balanceCurves })(remesher.editor, remesher.random, slack);
  tidy(remesher.mesh);
  updateSizes(remesher);
  compiled({ balanceDensity })(remesher.editor, remesher.random, slack);
}

/**
 * Finds where curves run close while the mesh still follows the input closely, and loosens it step by step. What long
 * edges have cut off or tangled, refining does not bring back.
 */
function survey(remesher: Remesher): void {
  const { binding, plan } = remesher;
  const { scales } = binding;
  if (plan.input.curves.firmness.length === 0) return;
  for (scales.tolerance = FIRST_TOLERANCE; scales.tolerance < 0.7 * plan.scales.tolerance; scales.tolerance *= 2.5) {
    compiled({ gradeSizes })(binding);
    fitLengths(remesher);
    if (compiled({ capBetweenCurves })(binding) > 0) updateSizes(remesher);
  }
  scales.tolerance = Math.min(
    plan.scales.tolerance,
    remesher.target === undefined && plan.flexible ? FREE_COUNT.tolerance : Infinity,
  );
}

function rescale({ binding }: Remesher, factor: number): void {
  binding.scales.scale *= factor;
  compiled({ gradeSizes })(binding);
}

/**
 * First makes an even mesh with edges twice as long, and then halves them all. That leaves a quarter as many vertices
 * without six neighbours, and sweeps over the coarse mesh are cheap.
 */
function subdivideCoarseMesh(remesher: Remesher): void {
  const { mesh, editor, random } = remesher;
  // Halving is shared among threads, and other splits are not. So a large coarse mesh is itself made by halving.
  const isLarge = remesher.plan.expected > 4 * LARGE && remesher.plan.expected > 16 * mesh.count;
  rescale(remesher, isLarge ? 4 : 2);
  fitLengths(remesher);
  if (isLarge) {
    compact(mesh);
    compiled({ balanceDensity })(editor, random, SLACK.first);
    sweep(remesher, ['spread', 'spread', 'spread']);
    rescale(remesher, 1 / 2);
    halveLongEdges(remesher);
  }
  for (const slack of [SLACK.first, SLACK.later]) {
    compiled({ balanceCurves })(editor, random, slack);
    tidy(mesh);
    compiled({ balanceDensity })(editor, random, slack);
    sweep(remesher, ['spread', 'spread', 'spread']);
  }
  // Few passes at a time, since the rims of the blocks stand still meanwhile.
  for (let done = 0; done < PACKING_SWEEPS; done += 2) sweep(remesher, ['spread', 'spread']);
  for (let round = 0; round < 2; round++) sweep(remesher, ['mend', 'even', 'even']);
  rescale(remesher, 1 / 2);
  halveLongEdges(remesher);
  mesh.awake.fill(1);
}

/** From a copy of the input to an even mesh of about the count. `refine` allows smaller sizes at small features. */
export function reachDensity(remesher: Remesher, refine: boolean): void {
  const { hurried, regular } = remesher.plan;
  const { binding, mesh } = remesher;
  if (regular) subdivideCoarseMesh(remesher);
  else if (refine && !hurried) survey(remesher);
  compiled({ gradeSizes })(binding);
  fitLengths(remesher);
  for (let round = 0, even = false; round < ROUNDS.whole; round++) {
    if (!even) balance(remesher, regular ? SLACK.regular : round === 0 ? SLACK.first : SLACK.later);
    sweep(remesher, ['spread', 'spread']);
    if (compiled({ collapseShortEdges })(remesher.editor, remesher.random) > 0.001 * mesh.count)
      sweep(remesher, ['spread']);
    tick(remesher.watch, 'placing vertices', 1 - 0.6 / (round + 1));
    compiled({ pinWedges })(remesher);
    const lowered = refine ? compiled({ capNarrows })(binding, round > 0) : 0;
    const debt = Math.abs(mesh.count - (remesher.count ?? mesh.count)) / mesh.count;
    if (hurried && round > 0) return;
    if (round > 0 && debt <= 0.01 && lowered <= FEW_CAPS * mesh.count) return;
    if (round > 1 && debt <= 0.01 && lowered <= 30 * FEW_CAPS * mesh.count) break;
    even = lowered === 0 && debt <= 0.001;
    if (lowered === 0 && debt <= 0.01) continue;
    updateSizes(remesher);
    fitLengths(remesher);
  }
  for (let round = 0; round < ROUNDS.local && refine; round++) {
    mesh.awake.fill(0);
    followCaps(remesher);
    compiled({ pinWedges })(remesher);
    if (compiled({ capNarrows })(binding, true) <= FEW_CAPS * mesh.count) break;
  }
  mesh.awake.fill(1);
}

/** Follows caps that were lowered on a finished mesh. The rest of the mesh is left alone, unless it has much to pay. */
export function followCaps(remesher: Remesher): void {
  const { mesh, binding, editor, random } = remesher;
  const before = mesh.sizes.slice(0, mesh.vertexEnd);
  if (remesher.count === undefined) updateSizes(remesher);
  else compiled({ gradeSizes })(binding);
  compiled({ wakeShrunken })(mesh, before);
  fitLengths(remesher);
  for (let round = 0; round < 2; round++) {
    compiled({ balanceCurves })(editor, random, SLACK.first);
    tidy(mesh);
    compiled({ balanceDensity })(editor, random, SLACK.first);
    sweep(remesher, ['spread', 'spread']);
  }
  const isInDebt = ({ count } = remesher): boolean =>
    count !== undefined && Math.abs(mesh.count - count) > GREATEST_DEBT * count;
  for (let round = 0; round < 3 && isInDebt(); round++) {
    mesh.awake.fill(1);
    balance(remesher, SLACK.first);
    sweep(remesher, ['spread', 'spread']);
  }
}
