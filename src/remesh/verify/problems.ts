// The promises that a remesh does not keep, each with its place and, where the cause is known, a remedy.
import { counted, distanceText, grouped } from '../../core/numerals.js';
import { distance } from '../../geometry/vectors.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cornerAngles } from '../../mesh/shape.js';
import { isKeptFace } from '../features/curves.js';
import type { Plan } from '../plan.js';
import { asWritten, type Certificate, farPlaces } from './certificate.js';

/** Which promise a `Problem` is about. */
export type ProblemCode =
  'topology' | 'flat' | 'fold' | 'crossing' | 'obtuse' | 'count' | 'max-edge' | 'distance' | 'region' | 'convergence';

/** A promise that a remesh does not keep. */
export interface Problem {
  /** Which promise it is. */
  code: ProblemCode;
  /** What is wrong, and where. */
  message: string;
  /** The faces of the result that are at fault, the worst first. Empty if the fault has no place. */
  faces: number[];
  /** The worst place, in the mesh's coordinates. */
  at?: [x: number, y: number, z: number];
  /** What to try. */
  advice?: string;
}

type Point = [number, number, number];

const TOPOLOGY = ['components', 'boundaryLoops', 'euler', 'extraVertexFans'] as const;
/** As in `measureShape`. */
const OBTUSE = 90 + 1e-6;

/** The place of vertex `v`. */
export const pointOf = ({ positions }: Mesh, v: number): Point => [
  positions[3 * v],
  positions[3 * v + 1],
  positions[3 * v + 2],
];
/** A place as messages give it. */
export const pointText = (point: Point): string => `(${point.map((value) => Number(value.toPrecision(7))).join(', ')})`;

/** The half-edges outside the kept faces whose `values` are above `bound`, the greatest first. */
export function beyond({ overlay }: Certificate, values: Float64Array, bound: number): number[] {
  const found: number[] = [];
  for (let h = 0; h < values.length; h++)
    if (values[h] > bound && !isKeptFace(overlay.firmness, faceOf(h))) found.push(h);
  return found.sort((g, h) => values[h] - values[g]);
}

/** A problem at these corners, the worst first; or none, if there are none. */
function located(
  { mesh }: Certificate,
  code: ProblemCode,
  corners: number[],
  say: (faces: number) => string,
): Problem[] {
  if (corners.length === 0) return [];
  const faces = [...new Set(corners.map(faceOf))];
  const at = pointOf(mesh, mesh.indices[corners[0]]);
  return [{ code, message: `${say(faces.length)} at ${pointText(at)}`, faces, at }];
}

function angleProblems(certificate: Certificate): Problem[] {
  const { obtuse, degenerateFaces } = certificate.quality;
  if (obtuse + degenerateFaces === 0) return [];
  const angles = cornerAngles(certificate.mesh);
  const wide = beyond(certificate, angles, OBTUSE);
  const flat = beyond(
    certificate,
    angles.map((angle) => +(angle === 0)),
    0,
  );
  return [
    ...located(certificate, 'flat', flat, (n) => `${counted(n, 'triangle')} without area, the first`),
    ...located(
      certificate,
      'obtuse',
      wide,
      (n) => `${counted(n, 'obtuse triangle')}; the worst has ${angles[wide[0]].toFixed(2)}°`,
    ),
  ];
}

function topologyProblems({ quality }: Certificate): Problem[] {
  const changes = TOPOLOGY.filter((key) => quality[key] !== quality.input[key]);
  const message = `the topology changed: ${changes.map((key) => `${key} ${quality.input[key]} to ${quality[key]}`).join(', ')}`;
  return changes.length > 0 ? [{ code: 'topology', message, faces: [] }] : [];
}

function sizeProblems(certificate: Certificate, plan: Plan): Problem[] {
  const { count, flexible, tolerance, maxEdge, surface } = plan;
  const { quality, mesh } = certificate;
  const problems: Problem[] = [];
  if (count !== undefined && !flexible && quality.vertices !== count) {
    problems.push({
      code: 'count',
      message: `the mesh has ${grouped(quality.vertices)} vertices, not ${grouped(count)}`,
      faces: [],
    });
  }
  const longest = (maxEdge ?? Infinity) * surface.frame.scale;
  if (quality.edgeMax > longest) {
    const lengths = Float64Array.from(mesh.indices, (v, h) => distance(mesh.positions, v, mesh.indices[nextEdge(h)]));
    const long = beyond(certificate, lengths, longest);
    const say = (n: number): string =>
      `${counted(n, 'triangle')} with too long an edge; the longest is ${lengths[long[0]].toPrecision(4)}`;
    problems.push(...located(certificate, 'max-edge', long, say));
  }
  if (tolerance !== undefined && quality.hausdorff > tolerance) {
    problems.push({
      code: 'distance',
      message: `the Hausdorff distance is ${distanceText(quality.hausdorff, quality.diagonal)} of the diagonal, above the tolerance of ${distanceText(tolerance, quality.diagonal)}`,
      faces: farPlaces(asWritten(certificate, plan), plan, tolerance).map(({ face }) => face),
      at: quality.worst,
    });
  }
  return problems;
}

/** The problems of a remesh, in the order of their rank, and as yet without advice. */
export function findProblems(certificate: Certificate, plan: Plan): Problem[] {
  const cornersOf = (faces: number[]): number[] => faces.map((face) => 3 * face);
  return [
    ...topologyProblems(certificate),
    ...located(certificate, 'fold', cornersOf(certificate.folded), (n) => `${counted(n, 'folded face')}, the first`),
    ...located(
      certificate,
      'crossing',
      cornersOf(certificate.crossing),
      (n) => `${counted(n, 'new self-intersecting face')}, the first`,
    ),
    ...angleProblems(certificate),
    ...sizeProblems(certificate, plan),
  ];
}
