// Meshes as the viewer takes them.
import { frameAround, toWorking } from '../../mesh/frame.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cornerAngles } from '../../mesh/shape.js';
import type { Frame } from '../../mesh/surface.js';
import { usedVertices, weld } from '../../mesh/weld.js';
import { Bvh } from '../../spatial/bvh.js';
import { type Model, OBTUSE, type Scene, THIN } from './scene.js';

/** A browser draws this many faces at ease. Larger meshes are shown coarsened. */
export const MOST_SHOWN_FACES = 400_000;
/** Steps of the viewer's coordinates along the diagonal. Some room is left for what lies outside the input's box. */
export const STEPS = 56_000;

export const counted = (count: number, noun: string): string => `${count.toLocaleString('en-US')} ${noun}`;

export const toSteps = (working: number): number => Math.max(-32767, Math.min(32767, Math.round(STEPS * working)));

export const quantized = (working: Float64Array): Int16Array => new Int16Array(working.map(toSteps));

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

function marksOf(mesh: Mesh): Uint8Array {
  const marks = new Uint8Array(mesh.indices.length / 3);
  cornerAngles(mesh).forEach((angle, h) => {
    marks[faceOf(h)] |= angle > 90 + 1e-6 ? OBTUSE : angle < 30 ? THIN : 0;
  });
  return marks;
}

/** A mesh in working coordinates, whole and as it is shown. */
export interface Displayed {
  whole: Mesh;
  shown: Mesh;
  model: Model;
}

export function displayed(mesh: Mesh, frame: Frame): Displayed {
  const welded = weld(mesh);
  const marks = marksOf(welded);
  const whole = { positions: toWorking(frame, welded.positions), indices: welded.indices };
  const shown = coarsened(whole);
  const share = (mark: number, noun: string): string => {
    const count = marks.reduce((sum, other) => sum + Math.sign(other & mark), 0);
    return count < marks.length / 100 ? counted(count, noun) : `${((100 * count) / marks.length).toFixed(0)}% ${noun}`;
  };
  const figures = [counted(whole.positions.length / 3, 'vertices'), share(OBTUSE, 'obtuse'), share(THIN, 'thin')];
  const caption = [...figures, ...(shown === whole ? [] : ['shown coarsened'])].join(' · ');
  const triangles = {
    positions: quantized(shown.positions),
    indices: shown.indices,
    ...(shown === whole && { marks }),
  };
  return { whole, shown, model: { caption, mesh: triangles } };
}

/** For each face, the greatest distance to `other` of its centre, corners and sides' middles, in thousandths. */
function faceDistances({ positions, indices }: Mesh, other: Mesh): Float32Array {
  const tree = new Bvh(other);
  const distances = new Float32Array(indices.length / 3);
  const point = new Float64Array(3);
  let hint = -1;
  const probe = (face: number): void => {
    hint = tree.nearest(point[0], point[1], point[2], hint);
    distances[face] = Math.max(distances[face], 1000 * Math.sqrt(tree.found[3]));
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
  // Two decimals are all that a colour can tell, and they compress well.
  return distances.map((distance) => Math.round(128 * distance) / 128);
}

export const isFlat = ({ positions }: Mesh): boolean =>
  positions.every((value, i) => i % 3 < 2 || value === positions[2]);

/** A mesh with faces, beside the one that it was made from if there is one. */
export function meshScene(name: string, mesh: Mesh, input?: Mesh): Scene {
  const frame = frameOf(input ?? mesh);
  const after = displayed(mesh, frame);
  const scene = { name, flat: isFlat(input ?? mesh), unit: frame.scale / STEPS, result: after.model };
  if (!input) return scene;
  const before = displayed(input, frame);
  if (after.shown !== after.whole) return { ...scene, input: before.model };
  return {
    ...scene,
    input: before.model,
    distances: [faceDistances(before.shown, after.whole), faceDistances(after.shown, before.whole)],
  };
}
