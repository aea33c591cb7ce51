// Polishes in rounds, with finer edges each time at the faults and far places, for as long as that pays.
import { compiled, scoped } from '../../wasm/compiled.js';
import type { Remesher } from '../remesher.js';
import { followCaps } from '../sizing/density.js';
import { mendFarPlaces, refineFace } from '../sizing/fidelity.js';
import { USUAL_TOLERANCE } from '../sizing/goal.js';
import { extract, type Extract } from '../surface/extract.js';
import type { Overlay } from '../surface/overlay.js';
import { type Certificate, certify, farPlaces } from '../verify/certificate.js';
import { faultsAmong, FEW_FAULTS } from './bad-faces.js';
import { AFFORDABLE, polish } from './polish.js';

/** Rounds for a distance: one that is promised; one that is only aimed for, with a size given and without. */
const FOR_DISTANCE = { promised: 10, sized: 4, flexible: 1 };
/** A distance that is not promised may be passed by this factor before that is worth a round. */
const GRACE = 1.13;
/**
 * Rounds for faults, and the share of the faces that they are. If they are few and none is below the detail, refining may
 * spare the repair. If they are many and the count is free, it makes for fewer thin triangles.
 */
const FOR_FAULTS = { few: { rounds: 6, share: 0.02 }, many: { rounds: 2, share: 0.01 } };
/** A round for many faults must leave at most this share of them. */
const CURE = 0.7;
/** The places that are farther than all but this `share` of the faces are mended, if one is `beyond` that by this factor. Only those beyond `probed` tolerances are looked for. */
const OUTLIERS = { share: 0.001, least: 4, beyond: 1.12, probed: 0.5 };

/** The distance to aim for after this round, and the one beyond which that is worth another. */
function distanceGoal({ plan, binding }: Remesher, round: number, faults: number): { goal: number; allowed: number } {
  const { promised, sized, flexible } = FOR_DISTANCE;
  const { tolerance, least } = binding.scales;
  const isPromised = plan.tolerance !== undefined;
  const isChased = isPromised || (faults <= FEW_FAULTS && round < (plan.flexible ? flexible : sized));
  const goal = Math.max(tolerance, least / 2, isChased ? 0 : USUAL_TOLERANCE);
  const rounds = isPromised ? promised : plan.hurried ? 0 : plan.flexible ? promised : sized;
  return { goal, allowed: round < rounds ? (isPromised ? 0.97 : GRACE) * goal : Infinity };
}

/** Whether faults that are this `share` of the faces are worth another round. `all` says that none is out of reach. */
function isWorthRefining({ plan, binding, mesh }: Remesher, round: number, share: number, all: boolean): boolean {
  const { few, many } = FOR_FAULTS;
  if (share === 0 || mesh.count >= AFFORDABLE || binding.scales.least > 0) return false;
  const isFree = plan.count === undefined || plan.flexible;
  return (all && share < few.share && round < few.rounds) || (isFree && share > many.share && round < many.rounds);
}

/** Mends the few places that are much farther from the input than the rest, though within the tolerance. */
function mendOutliers(remesher: Remesher, result: Extract): boolean {
  const { mesh, binding, plan } = remesher;
  const probed = OUTLIERS.probed * binding.scales.tolerance;
  const places = farPlaces(result, plan, probed);
  const usual = places[Math.max(OUTLIERS.least, Math.round(OUTLIERS.share * result.edges.length))]?.distance ?? probed;
  if (!(places[0]?.distance > OUTLIERS.beyond * usual)) return false;
  mesh.awake.fill(0);
  mendFarPlaces(
    remesher,
    result,
    places.filter(({ distance }) => distance > usual),
    usual,
  );
  followCaps(remesher);
  return true;
}

/** A mesh with whatever faults refining could not cure, and its certificate if one was made on the way. */
export interface Polished {
  overlay: Overlay;
  certificate?: Certificate;
}

/** Polishes the whole mesh, and then again where it was refined. */
export function polishInRounds(remesher: Remesher): Polished {
  const { mesh, binding, plan, watch } = remesher;
  let earlier: Overlay | undefined;
  for (let round = 0, before = Infinity; ; round++) {
    scoped(() => polish(remesher));
    let result = extract(binding);
    const mayMend = round === 0 && mesh.count < AFFORDABLE && !plan.hurried && (!plan.regular || plan.fit);
    if (
      mayMend &&
      compiled({ faultsAmong })(binding, result.edges, false).length === 0 &&
      mendOutliers(remesher, result)
    ) {
      scoped(() => polish(remesher));
      result = extract(binding);
    }
    const unsound = compiled({ faultsAmong })(binding, result.edges, false);
    const faults = compiled({ faultsAmong })(binding, unsound, true);
    const { goal, allowed } = distanceGoal(remesher, round, faults.length);
    // Most meshes are done after one round, and their certificate has the distance.
    const certificate = round === 0 && unsound.length === 0 ? certify(result, plan, watch) : undefined;
    if (certificate && certificate.quality.hausdorff <= allowed) return { overlay: result, certificate };
    const places = allowed < Infinity ? farPlaces(result, plan, 0.95 * goal) : [];
    const far = places[0]?.distance > allowed ? places : [];
    // Refining that does not cure many faults may well have tangled them.
    if (earlier && faults.length > (before > FEW_FAULTS ? CURE * before : 2 * before)) return { overlay: earlier };
    const share = faults.length / result.edges.length;
    const refines =
      faults.length <= before && isWorthRefining(remesher, round, share, faults.length === unsound.length);
    if (!refines && far.length === 0) return { overlay: result, certificate };
    before = faults.length;
    earlier = far.length === 0 ? result : undefined;
    mesh.awake.fill(0);
    if (refines) for (const h of faults) compiled({ refineFace })(binding, h, 0.7);
    mendFarPlaces(remesher, result, far, 0.8 * goal);
    followCaps(remesher);
  }
}
