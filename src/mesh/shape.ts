// The shape of a mesh's triangles: the columns of Table 2 in Ahmed 2017. Angles are in degrees.
import type { int } from '../core/int.js';
import { crossAt, distance } from '../geometry/vectors.js';
import { compiled } from '../wasm/compiled.js';
import { closesRing, edgeRings } from './edge-rings.js';
import { faceOf, nextEdge } from './half-edges.js';
import { WALL } from './regions/wall-sides.js';
import type { Mesh } from './mesh.js';
import type { Triangles } from './triangles.js';

/** The figures of a mesh's triangles. Angles are in degrees, and measures in the mesh's units. */
export interface Shape {
  /** Faces with an angle more than a millionth of a degree above 90. */
  obtuse: number;
  /** Their share of the faces. */
  obtusePercent: number;
  /** The least Q = 6 / sqrt(3) * area / (half the perimeter * longest side); 1 is equilateral. */
  qMin: number;
  /** The mean of Q. */
  qAvg: number;
  /** The smallest angle. */
  angleMin: number;
  /** The mean of each face's smallest angle. */
  angleMinAvg: number;
  /** The largest angle. */
  angleMax: number;
  /** The share of faces with an angle below 30. */
  below30Percent: number;
  /** Of the vertices that are in some face, the share with 5, 6 or 7 neighbours. */
  valence567Percent: number;
  /** The share with 6. */
  valence6Percent: number;
  /** Faces without area. They count as having a Q of 0 and angles of 0, and of 180 if their corners are apart. */
  degenerateFaces: number;
  /** The area of all faces. */
  area: number;
  /** What the faces enclose, less any cavities. Null unless they are closed and wound alike. Shared walls do not count. */
  volume: number | null;
  /** The length of the shortest edge. */
  edgeMin: number;
  /** The mean length of the edges, each counted once. */
  edgeMean: number;
  /** The length of the longest edge. */
  edgeMax: number;
}

const DEGREES = 180 / Math.PI;
const OBTUSE_COTANGENT = -1e-6 / DEGREES;

// What `measureFace` writes: the dot product of the two sides at each corner, twice the area, and each side's square.
const TWICE_AREA = 3;
const SIDES = 4;
const scratch = new Float64Array(7);

function measureFace({ positions, indices }: Triangles, face: int, measures: Float64Array): void {
  const a = 3 * indices[3 * face];
  const b = 3 * indices[3 * face + 1];
  const c = 3 * indices[3 * face + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const wx = positions[c] - positions[b];
  const wy = positions[c + 1] - positions[b + 1];
  const wz = positions[c + 2] - positions[b + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  // Adding to zero turns -0 into 0, which atan2 would take for a straight angle.
  measures[0] = 0 + (ux * vx + uy * vy + uz * vz);
  measures[1] = 0 - (ux * wx + uy * wy + uz * wz);
  measures[2] = 0 + (vx * wx + vy * wy + vz * wz);
  measures[TWICE_AREA] = Math.sqrt(nx * nx + ny * ny + nz * nz);
  measures[SIDES] = ux * ux + uy * uy + uz * uz;
  measures[SIDES + 1] = vx * vx + vy * vy + vz * vz;
  measures[SIDES + 2] = wx * wx + wy * wy + wz * wz;
}

/** The area of one face. */
export function faceArea(mesh: Triangles, face: int): number {
  measureFace(mesh, face, scratch);
  return scratch[TWICE_AREA] / 2;
}

function measureCorners(mesh: Triangles): Float64Array {
  const angles = new Float64Array(mesh.indices.length);
  for (let h = 0; h < angles.length; h += 3) {
    measureFace(mesh, faceOf(h), scratch);
    for (let k = 0; k < 3; k++) angles[h + k] = DEGREES * Math.atan2(scratch[TWICE_AREA], scratch[k]);
  }
  return angles;
}

/** The three angles of every face, in the order of `indices`. */
export const cornerAngles = (mesh: Triangles): Float64Array => compiled({ measureCorners })(mesh);

/** How many angles fall in each of `bins` equal ranges from 0 to 180. */
export function angleHistogram(mesh: Mesh, bins = 180): Uint32Array {
  const counts = new Uint32Array(bins);
  // An angle that is on a boundary but for rounding belongs to the bin above it.
  for (const angle of cornerAngles(mesh)) counts[Math.min(bins - 1, Math.floor((angle * bins) / 180 + 1e-9))]++;
  return counts;
}

/** Six times the signed volume of the cone from the first corner of the mesh to its faces, but for the `walls`. */
function coneVolume({ positions, indices }: Triangles, walls: Float64Array | undefined): number {
  const normal = new Float64Array(3);
  let sum = 0.0;
  for (let h = 0; h < indices.length; h += 3) {
    if (walls && walls[h / 3]) continue;
    crossAt(positions, indices[h], indices[h + 1], indices[h + 2], normal);
    for (let k = 0; k < 3; k++) sum += normal[k] * (positions[3 * indices[h] + k] - positions[3 * indices[0] + k]);
  }
  return sum;
}

interface EdgeFigures {
  valence567Percent: number;
  valence6Percent: number;
  /** NaN unless the mesh is closed. */
  volume: number;
  edgeMin: number;
  edgeMean: number;
  edgeMax: number;
}

interface FaceFigures {
  obtuse: number;
  obtusePercent: number;
  qMin: number;
  qAvg: number;
  angleMin: number;
  angleMinAvg: number;
  angleMax: number;
  below30Percent: number;
  degenerateFaces: number;
  area: number;
}

/** The figures that depend on how the faces join, on any soup of triangles. */
function measureEdges(mesh: Triangles, walls?: Float64Array, known?: Int32Array): EdgeFigures {
  const { positions, indices } = mesh;
  const valences = new Int32Array(positions.length / 3);
  const rings = known || edgeRings(indices, valences.length);
  let [edges, edgeMin, edgeSum, edgeMax, closed] = [0, Infinity, 0.0, 0.0, true];
  for (let h = 0; h < indices.length; h++) {
    if (!closesRing(rings, h)) continue;
    const a = indices[h];
    const b = indices[nextEdge(h)];
    valences[a]++;
    valences[b]++;
    const length = distance(positions, a, b);
    edges++;
    edgeSum += length;
    edgeMin = Math.min(edgeMin, length);
    edgeMax = Math.max(edgeMax, length);
    // On a closed surface, as many faces run along each edge one way as the other.
    let [balance, other] = [0, h];
    do if (!(walls && walls[faceOf(other)])) balance += indices[other] === a ? 1 : -1;
    while ((other = rings[other]) !== h);
    if (balance !== 0 && a !== b) closed = false;
  }
  const counts = new Int32Array(9);
  for (let vertex = 0; vertex < valences.length; vertex++) counts[Math.min(8, valences[vertex])]++;
  const used = valences.length - counts[0];
  return {
    valence567Percent: (100 * (counts[5] + counts[6] + counts[7])) / used,
    valence6Percent: (100 * counts[6]) / used,
    volume: closed ? Math.abs(coneVolume(mesh, walls)) / 6 : NaN,
    edgeMin,
    edgeMean: edgeSum / edges,
    edgeMax,
  };
}

function measureTriangles(mesh: Triangles): FaceFigures {
  const faceCount = (mesh.indices.length / 3) | 0;
  let obtuse = 0;
  let below30 = 0;
  let degenerateFaces = 0;
  let area = 0.0;
  let qMin = Infinity;
  let qSum = 0.0;
  let angleMin = Infinity;
  let angleMinSum = 0.0;
  let leastCotangent = Infinity;
  for (let face = 0; face < faceCount; face++) {
    measureFace(mesh, face, scratch);
    const twiceArea = scratch[TWICE_AREA];
    const a = Math.sqrt(scratch[SIDES]);
    const b = Math.sqrt(scratch[SIDES + 1]);
    const c = Math.sqrt(scratch[SIDES + 2]);
    const q = twiceArea > 0 ? (Math.sqrt(12) * twiceArea) / ((a + b + c) * Math.max(a, b, c)) : 0;
    const smallest = DEGREES * Math.atan2(twiceArea, Math.max(scratch[0], scratch[1], scratch[2]));
    const cotangent = Math.min(scratch[0], scratch[1], scratch[2]) / twiceArea;
    if (cotangent < leastCotangent) leastCotangent = cotangent;
    if (cotangent < OBTUSE_COTANGENT) obtuse++;
    if (smallest < 30) below30++;
    if (twiceArea === 0) degenerateFaces++;
    qMin = Math.min(qMin, q);
    angleMin = Math.min(angleMin, smallest);
    qSum += q;
    angleMinSum += smallest;
    area += twiceArea / 2;
  }
  return {
    obtuse,
    obtusePercent: (100 * obtuse) / faceCount,
    qMin,
    qAvg: qSum / faceCount,
    angleMin,
    angleMinAvg: angleMinSum / faceCount,
    angleMax: DEGREES * Math.atan2(1, leastCotangent),
    below30Percent: (100 * below30) / faceCount,
    degenerateFaces,
    area,
  };
}

/** Measures the triangles of a mesh as they are, without welding. The mesh must have a face. The caller may have its `rings`. */
export function measureShape(mesh: Mesh, rings?: Int32Array): Shape {
  const { degenerateFaces, area, ...angles } = compiled({ measureTriangles })(mesh);
  const edges = compiled({ measureEdges })(mesh, mesh.attributes?.[WALL]?.data, rings);
  return { ...angles, ...edges, volume: Number.isNaN(edges.volume) ? null : edges.volume, degenerateFaces, area };
}
