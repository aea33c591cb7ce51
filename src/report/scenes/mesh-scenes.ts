// Meshes as the viewer takes them.
import { grouped } from '../../core/numerals.js';
import { frameAround, toCaller, toWorking } from '../../mesh/frame.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { prepareSurface } from '../../mesh/prepare.js';
import { cornerAngles, measureShape } from '../../mesh/shape.js';
import { subdivide } from '../../mesh/subdivide.js';
import type { Frame } from '../../mesh/surface.js';
import { usedVertices, weld } from '../../mesh/weld.js';
import { Bvh } from '../../spatial/bvh.js';
import { lookOf, shownRegions } from './looks.js';
import { type Model, OBTUSE, type Scene, type Spot, STEPS, THIN } from './scene.js';
import { type Known, verdictOn } from './verdict.js';

/** A browser draws this many faces at ease. Larger meshes are shown coarsened. */
export const MOST_SHOWN_FACES = 400_000;
/** In thousandths of the diagonal. A distance below this is the rounding of single precision. */
const ROUNDING = 1e-4;

/** A working coordinate as the viewer's 16-bit whole number. */
export const toSteps = (working: number): number => Math.max(-32767, Math.min(32767, Math.round(STEPS * working)));

/** Working coordinates as the viewer's whole numbers. */
export const quantized = (working: Float64Array): Int16Array => new Int16Array(working.map(toSteps));

/** The frame round the vertices that a mesh's faces use. */
export const frameOf = ({ positions, indices }: Mesh): Frame =>
  frameAround(positions, usedVertices(indices, positions.length / 3));

/** Merges the vertices in each cell of a grid (Rossignac and Borrel 1993), until few enough faces are left. */
function coarsened(mesh: Mesh): Mesh {
  for (let cells = 700; mesh.indices.length > 3 * MOST_SHOWN_FACES; cells *= 0.6) {
    const snapped = weld({
      positions: mesh.positions.map((value) => Math.round(value * cells) / cells),
      indices: mesh.indices,
    });
    const { indices } = snapped;
    const positions = new Float64Array(snapped.positions.length);
    indices.forEach((vertex, h) => {
      for (let k = 0; k < 3; k++) positions[3 * vertex + k] = mesh.positions[3 * mesh.indices[h] + k];
    });
    const isWhole = (h: number): boolean =>
      indices[h] !== indices[h + 1] && indices[h + 1] !== indices[h + 2] && indices[h] !== indices[h + 2];
    mesh = weld({ positions, indices: indices.filter((_, h) => isWhole(h - (h % 3))) });
  }
  return mesh;
}

/** The marks and the extreme angles of each face. */
function anglesOf(mesh: Mesh): { marks: Uint8Array; angles: Uint16Array } {
  const corners = cornerAngles(mesh);
  const marks = new Uint8Array(corners.length / 3);
  const angles = new Uint16Array(2 * marks.length);
  for (let face = 0, h = 0; face < marks.length; face++, h += 3) {
    const least = Math.min(corners[h], corners[h + 1], corners[h + 2]);
    const greatest = Math.max(corners[h], corners[h + 1], corners[h + 2]);
    marks[face] = (greatest > 90 + 1e-6 ? OBTUSE : 0) | (least < 30 ? THIN : 0);
    angles[2 * face] = Math.round(100 * least);
    angles[2 * face + 1] = Math.round(100 * greatest);
  }
  return { marks, angles };
}

/** A mesh in the caller's coordinates, welded and as it is shown. */
export interface Displayed {
  whole: Mesh;
  shown: Mesh;
  model: Model;
}

/** `input` is the model whose textures this one may share. */
export function displayed(mesh: Mesh, frame: Frame, input?: Model): Displayed {
  const whole = weld(mesh);
  const { marks, angles } = anglesOf(whole);
  const working = { positions: toWorking(frame, whole.positions), indices: whole.indices };
  const { positions, indices } = coarsened(working);
  const share = (mark: number, noun: string): string => {
    const count = marks.reduce((sum, other) => sum + Math.sign(other & mark), 0);
    return `${count < marks.length / 100 ? grouped(count) : `${((100 * count) / marks.length).toFixed(0)}%`} ${noun}`;
  };
  const caption = `${grouped(whole.positions.length / 3)} vertices · ${share(OBTUSE, 'obtuse')} · ${share(THIN, 'thin')}`;
  const triangles = { positions: quantized(positions), indices };
  if (indices !== whole.indices) {
    const shown = { positions: toCaller(frame, positions), indices };
    return { whole, shown, model: { caption: `${caption} · shown coarsened`, mesh: triangles } };
  }
  const model = {
    caption,
    mesh: { ...triangles, marks, angles, isSolid: measureShape(whole).volume !== null },
    look: lookOf(mesh, input?.look),
    regions: shownRegions(mesh),
  };
  return { whole, shown: whole, model };
}

/** For each face, the greatest distance to `tree` of its centre, corners and sides' middles, in thousandths. */
function faceDistances({ positions, indices }: Mesh, tree: Bvh, { scale }: Frame): Float32Array {
  const distances = new Float32Array(indices.length / 3);
  const point = new Float64Array(3);
  let hint = -1;
  const probe = (face: number): void => {
    hint = tree.nearest(point[0], point[1], point[2], hint);
    distances[face] = Math.max(distances[face], (1000 * Math.sqrt(tree.found[3])) / scale);
  };
  const at = (h: number, k: number): number => positions[3 * indices[h] + k];
  for (let face = 0; face < distances.length; face++) {
    for (let k = 0; k < 3; k++) point[k] = (at(3 * face, k) + at(3 * face + 1, k) + at(3 * face + 2, k)) / 3;
    probe(face);
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      for (let k = 0; k < 3; k++) point[k] = (at(h, k) + at(nextEdge(h), k)) / 2;
      probe(face);
      for (let k = 0; k < 3; k++) point[k] = at(h, k);
      probe(face);
    }
  }
  // Eight bits of each fraction are more than a colour can tell, and they compress well.
  const bits = new Uint32Array(distances.buffer);
  for (let face = 0; face < bits.length; face++)
    bits[face] = distances[face] < ROUNDING ? 0 : (bits[face] + 0x4000) & ~0x7fff;
  return distances;
}

/** A piece of the input is at most this many of the result's mean edges long. */
const PIECE_LENGTH = 2;
/** An input is cut up if it has a face this many pieces long. */
const LARGE_FACE = 4;
/** Cutting adds at most this many pieces for each face of the result. */
const PIECES_PER_FACE = 4;

/** `input` with its large faces cut up, since one far corner would colour a whole face. Undefined if it has none. */
function inPieces(input: Mesh, result: Mesh, { scale }: Frame): Mesh | undefined {
  const longest = PIECE_LENGTH * measureShape(result).edgeMean;
  const { edgeMax, area } = measureShape(input);
  if (!(edgeMax > LARGE_FACE * longest && area > 0)) return undefined;
  const { surface } = prepareSurface(input);
  const mostFaces = Math.min(MOST_SHOWN_FACES, (input.indices.length + PIECES_PER_FACE * result.indices.length) / 3);
  const { positions, indices } = subdivide(surface, (length) => length > longest / scale, { mostFaces }).surface;
  return { positions: toCaller(surface.frame, positions), indices };
}

/** Whether all vertices have the same z. */
export const isFlat = ({ positions }: Mesh): boolean =>
  positions.every((value, i) => i % 3 < 2 || value === positions[2]);

/** A mesh with faces and the verdict on it, beside the one that it was made from if there is one. */
export function meshScene(name: string, mesh: Mesh, input?: Mesh, known: Known = {}): Scene {
  const frame = frameOf(input ?? mesh);
  const before = input && displayed(input, frame);
  const after = displayed(mesh, frame, before?.model);
  const [tree, inputTree] = [new Bvh(after.whole), before && new Bvh(before.whole)];
  const isWhole = after.shown === after.whole;
  const spotOf = (at: ArrayLike<number>, faces: ArrayLike<number>): Spot => ({
    at: [...quantized(toWorking(frame, Float64Array.from(at)))],
    faces: Uint32Array.from(isWhole ? faces : []),
  });
  const scene = {
    name,
    flat: isFlat(input ?? mesh),
    unit: frame.scale / STEPS,
    center: frame.center,
    verdict: verdictOn(tree, inputTree, known, spotOf),
    result: after.model,
  };
  if (!before || !inputTree) return scene;
  if (!isWhole) return { ...scene, input: before.model };
  const pieces = inPieces(before.shown, after.whole, frame);
  return {
    ...scene,
    input: before.model,
    distances: [faceDistances(pieces ?? before.shown, tree, frame), faceDistances(after.shown, inputTree, frame)],
    pieces: pieces && {
      isSolid: before.model.mesh?.isSolid,
      positions: quantized(toWorking(frame, pieces.positions)),
      indices: pieces.indices,
    },
  };
}
