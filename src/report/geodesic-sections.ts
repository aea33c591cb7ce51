// The sections of the reports on geodesics. Curves on the surface are drawn as rows of dots.
import { List } from '../core/arrays.js';
import { grouped, significant } from '../core/numerals.js';
import { toWorking } from '../mesh/frame.js';
import { nextEdge } from '../mesh/half-edges.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Histogram } from './charts/chart.js';
import type { Section } from './report.js';
import { frameOf, meshScene, quantized } from './scenes/mesh-scenes.js';
import type { Scene } from './scenes/scene.js';

/** In diagonals: dots this far apart run together into a line on a screen. */
const DOT_GAP = 1 / 1000;
/** A dot is as wide as in a point set with this many times their gap as its spacing, which makes the line about 3 pixels wide. */
const DOT_SPACING = 10;
/** There are at most this many contours, and more than two fifths as many. */
const MOST_CONTOURS = 30;
const BINS = 50;

/** The vertex with the greatest finite distance. */
export const farthestOf = (distances: Float64Array): number =>
  distances.reduce((best, value, i) => (value < Infinity && value > (distances[best] ?? -1) ? i : best), -1);

/** The mesh, and on it `segments`: six coordinates each. */
function sceneOf(name: string, mesh: Mesh, caption: string, segments: Float64Array): Scene {
  const { flat, unit, result: surface } = meshScene(name, mesh);
  const frame = frameOf(mesh);
  const ends = toWorking(frame, segments);
  const dots = new List(new Float64Array(0));
  for (let at = 0; at < ends.length; at += 6) {
    const length = Math.hypot(ends[at + 3] - ends[at], ends[at + 4] - ends[at + 1], ends[at + 5] - ends[at + 2]);
    const count = Math.max(1, Math.ceil(length / DOT_GAP));
    for (let dot = 0; dot < count; dot++)
      for (let k = at; k < at + 3; k++) dots.push(ends[k] + ((ends[k + 3] - ends[k]) * (dot + 0.5)) / count);
  }
  const spacing = (DOT_SPACING * DOT_GAP * frame.scale) / unit;
  return { name, flat, unit, input: surface, result: { caption, points: quantized(dots.toArray()), spacing } };
}

/** The segments in which the faces meet each multiple of `step`, with distances taken as linear within a face. */
export function contoursOf({ positions, indices }: Mesh, distances: Float64Array, step: number): Float64Array {
  const segments = new List(new Float64Array(0));
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [distances[indices[first]], distances[indices[first + 1]], distances[indices[first + 2]]];
    const high = Math.max(a, b, c);
    if (high === Infinity) continue;
    for (let level = Math.max(1, Math.floor(Math.min(a, b, c) / step)); level * step <= high; level++) {
      for (let h = first; h < first + 3; h++) {
        const [from, to] = [indices[h], indices[nextEdge(h)]];
        if (distances[from] < level * step === distances[to] < level * step) continue;
        const share = (level * step - distances[from]) / (distances[to] - distances[from]);
        for (let k = 0; k < 3; k++)
          segments.push((1 - share) * positions[3 * from + k] + share * positions[3 * to + k]);
      }
    }
  }
  return segments.toArray();
}

/** 1, 2 or 5 times a power of ten. */
function contourStep(greatest: number): number {
  const power = 10 ** Math.floor(Math.log10(greatest / MOST_CONTOURS));
  return power * ([1, 2, 5].find((factor) => factor * power * MOST_CONTOURS >= greatest) ?? 10);
}

function distanceChart(distances: Float64Array, greatest: number): Histogram {
  const counts = new Float64Array(BINS);
  for (const value of distances)
    if (value < Infinity) counts[Math.min(BINS - 1, Math.floor((BINS * value) / greatest))]++;
  const x = { label: "distance, in the file's units", domain: [0, greatest] } as const;
  return { kind: 'histogram', title: 'Distances', x, y: { label: 'vertices' }, series: [{ name: 'vertices', counts }] };
}

/** Contours of the distances from the vertices `from`. */
export function distancesSection(name: string, mesh: Mesh, from: readonly number[], distances: Float64Array): Section {
  const farthest = farthestOf(distances);
  const greatest = distances[farthest] || 1;
  const step = contourStep(greatest);
  const sources = from.flatMap((vertex) => [0, 1, 2, 0, 1, 2].map((k) => mesh.positions[3 * vertex + k]));
  const segments = Float64Array.from([...contoursOf(mesh, distances, step), ...sources]);
  const reached = distances.reduce((count, value) => count + Number(value < Infinity), 0);
  return {
    title: 'Distances through the surface',
    scenes: [sceneOf(name, mesh, `a contour every ${significant(step)}`, segments)],
    facts: [
      [from.length === 1 ? 'from vertex' : 'from vertices', from.join(', ')],
      ['greatest distance', `${significant(distances[farthest], 6)}, at vertex ${farthest}`],
      ['vertices reached', `${grouped(reached)} of ${grouped(distances.length)}`],
    ],
    charts: [distanceChart(distances, greatest)],
  };
}

/** A shortest path between the vertices `start` and `to`. Without a `start` there is none. */
export function pathSection(
  name: string,
  mesh: Mesh,
  { start, to, distance, path }: { start: number | null; to: number; distance: number; path: Float64Array },
): Section {
  const title = 'Shortest path through the surface';
  if (start === null) return { title, text: `No path leads to vertex ${to}.` };
  const length = significant(distance, 6);
  const segments = Float64Array.from({ length: 2 * path.length - 6 }, (_, i) => path[3 * Math.floor(i / 6) + (i % 6)]);
  return {
    title,
    scenes: [sceneOf(name, mesh, `length ${length}`, segments)],
    facts: [
      ['from vertex', String(start)],
      ['to vertex', String(to)],
      ['length', length],
      ['corners', path.length / 3],
    ],
  };
}
