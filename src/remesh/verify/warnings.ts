// What a remesh has given up without breaking a promise.
import { counted, distanceText, grouped, significant } from '../../core/numerals.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { cornerAngles } from '../../mesh/shape.js';
import type { Bvh } from '../../spatial/bvh.js';
import { compiled } from '../../wasm/compiled.js';
import { isKeptFace } from '../features/curves.js';
import type { Plan } from '../plan.js';
import { USUAL_DISTANCE } from '../sizing/goal.js';
import type { Overlay } from '../surface/overlay.js';
import type { Certificate } from './certificate.js';
import { beyond, pointOf, pointText } from './problems.js';
import { volumeErrors } from './volumes.js';

/** The vertices that the repair has taken off the input. */
export interface OffSurface {
  /** How many there are. */
  vertices: number;
  /** The farthest, as a fraction of the diagonal. */
  distance: number;
}

/** A vertex this near the input, in diagonals, is on it. */
const ON_SURFACE = 1e-9;
/** The shape is lost beyond the usual distance, or this share of a part's volume: with no size given, and otherwise. */
const LOST = { flexible: 0.02, other: 0.05 };

function countOffSurface(positions: Float64Array, inputFaces: Int32Array, tree: Bvh): OffSurface {
  const point = new Float64Array(3);
  const off: OffSurface = { vertices: 0, distance: 0 };
  for (let v = 0; v < inputFaces.length; v++) {
    for (let k = 0; k < 3; k++) point[k] = positions[3 * v + k];
    tree.near(point, ON_SURFACE, inputFaces[v]);
    if (tree.found[3] <= ON_SURFACE * ON_SURFACE) continue;
    off.vertices++;
    off.distance = Math.max(off.distance, Math.sqrt(tree.found[3]));
  }
  return off;
}

/** Counts the vertices that are not on the input, and finds the farthest. */
export const measureOffSurface = ({ positions, inputFaces }: Overlay, { reference }: Plan): OffSurface =>
  compiled({ countOffSurface })(positions, inputFaces, reference.tree);

function angleWarnings(certificate: Certificate): string[] {
  const { mesh, overlay, quality } = certificate;
  if (quality.angleMin >= 30 && quality.obtuse === 0) return [];
  const { isCorner, indices, firmness } = overlay;
  const angles = cornerAngles(mesh);
  const isGiven = (h: number): boolean =>
    isCorner[indices[h]] === 1 && firmness[h] > 0 && firmness[previousEdge(h)] > 0;
  const small = beyond(
    certificate,
    angles.map((angle, h) => (isGiven(h) ? 0 : 30 - angle)),
    0,
  );
  const kept = angles.filter((angle, h) => angle > 90 + 1e-6 && isKeptFace(firmness, (h / 3) | 0)).length;
  const place = (): string => pointText(pointOf(mesh, indices[small[0]]));
  return [
    ...(small.length > 0
      ? [
          `${counted(small.length, 'angle')} below 30°, the least ${angles[small[0]].toFixed(1)}° at ${place()}; more vertices may help`,
        ]
      : []),
    ...(kept > 0 ? [`the faces that were kept as they are include ${counted(kept, 'obtuse triangle')}`] : []),
  ];
}

function shapeWarnings({ overlay, mesh, quality }: Certificate, plan: Plan): string[] {
  const remedy = plan.flexible ? 'try a tolerance or a smaller detail' : 'try more vertices, or no size at all';
  const lost = volumeErrors(overlay, plan)
    .filter(({ error }) => Math.abs(error) > (plan.flexible ? LOST.flexible : LOST.other))
    .sort((a, b) => Math.abs(b.error) * b.volume - Math.abs(a.error) * a.volume);
  const warnings: string[] = [];
  if (quality.hausdorff > Math.max(USUAL_DISTANCE, plan.tolerance ?? 0)) {
    const far = distanceText(quality.hausdorff, quality.diagonal);
    warnings.push(`the mesh is ${far} of the diagonal from the input at ${pointText(quality.worst)}; ${remedy}`);
  }
  if (lost.length > 0) {
    const [{ error, vertex }] = lost;
    const change = `${error < 0 ? 'lost' : 'gained'} ${significant(100 * Math.abs(error), 2)}% of its volume`;
    const others = lost.length > 1 ? `, and ${counted(lost.length - 1, 'other part')} changed too` : '';
    warnings.push(`the part at ${pointText(pointOf(mesh, vertex))} has ${change}${others}; ${remedy}`);
  }
  return warnings;
}

/** A sentence for each thing that was given up without breaking a promise. */
export function findWarnings(certificate: Certificate, plan: Plan, off: OffSurface): string[] {
  const { vertices, diagonal } = certificate.quality;
  const warnings = [...plan.warnings];
  if (plan.flexible && vertices !== plan.count) {
    warnings.push(
      `the input's ${grouped(plan.count as number)} vertices cannot keep every promise and the shape, so the mesh has ${grouped(vertices)}`,
    );
  }
  if (off.vertices > 0) {
    const subject = off.vertices === 1 ? '1 vertex' : `${grouped(off.vertices)} vertices`;
    warnings.push(
      `${subject} left the surface for the sake of the angles, by up to ${distanceText(off.distance, diagonal)} of the diagonal`,
    );
  }
  return [...warnings, ...shapeWarnings(certificate, plan), ...(plan.polish ? angleWarnings(certificate) : [])];
}
