// Tells the creases of a machined part from the sharp edges of a noisy scan or a coarse organic model. A true crease
// is much sharper than the surface beside it, and runs on until it closes or meets another.
import { DisjointSets } from '../../core/disjoint-sets.js';
import { distance, dotRows } from '../../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../half-edges.js';
import type { Surface } from '../surface.js';
import type { Sheets } from '../triangles.js';
import { borderEdges, flaggedEdges } from './places.js';
import type { int } from '../../core/int.js';
import { compiled } from '../../wasm/compiled.js';

/** Candidates bend by more than this many degrees. */
const SHARP = 40;
/** Beside a clean edge, no blunt edge bends by more than this share of its own angle. */
const CLEAN = 1 / 4;
/** Beside a faceted edge, each face has a neighbour that is flat to within this share of the edge's angle. */
const FACETED = 1 / 20;

/** A ring of edges that bend by more than this many degrees is a chamfer's, if it has this many, and no edge
 * beside it bends by this share of that, as those of a cylinder with 24 sides do not. */
const CHAMFER = { bend: 22, edges: 4, clean: 0.55 };

/** Sums over the sharp edges of a model, of a part, or of a connected network of them. */
class Evidence {
  edges = 0;
  length = 0;
  longest = 0;
  cleanLength = 0;
  facetedLength = 0;
  /** Vertices with one sharp edge, off the border. */
  looseEnds = 0;
  /** Vertices with three or more. */
  forks = 0;

  add(length: number, clean: boolean, faceted: boolean): void {
    this.edges++;
    this.length += length;
    this.longest = Math.max(this.longest, length);
    if (clean) this.cleanLength += length;
    if (faceted) this.facetedLength += length;
  }
}

function markBends({ twins, normals }: Sheets, cosine: number): Uint8Array {
  const sharp = new Uint8Array(twins.length);
  for (let h = 0; h < twins.length; h++)
    if (twins[h] > h && dotRows(normals, faceOf(h), faceOf(twins[h])) < cosine) sharp[h] = sharp[twins[h]] = 1;
  return sharp;
}

/** 1 on both half-edges of each edge whose faces' normals differ by more than `degrees`. */
export function sharpEdges(surface: Surface, degrees: number): Uint8Array {
  // The margin keeps an edge of exactly this angle out, whichever way rounding falls.
  return compiled({ markBends })(surface, Math.cos((degrees * Math.PI) / 180) - 1e-12);
}

/** The angle, in radians, between the normals of two faces. */
export const bendBetween = (normals: Float64Array, first: int, second: int): number =>
  Math.acos(Math.max(-1, Math.min(1, dotRows(normals, first, second))));

/** The angle, in radians, between the normals on either side of `h`. 0 on a border. */
export function bendAt({ twins, normals }: Surface, h: number): number {
  return twins[h] < 0 ? 0 : bendBetween(normals, faceOf(h), faceOf(twins[h]));
}

const bluntBend = (surface: Surface, sharp: Uint8Array, h: number): number => (sharp[h] ? 0 : bendAt(surface, h));

function weighEdge(surface: Surface, sharp: Uint8Array, h: number, sums: Evidence[], share = CLEAN): void {
  const a = bluntBend(surface, sharp, nextEdge(h));
  const b = bluntBend(surface, sharp, previousEdge(h));
  const c = bluntBend(surface, sharp, nextEdge(surface.twins[h]));
  const d = bluntBend(surface, sharp, previousEdge(surface.twins[h]));
  const bend = bendAt(surface, h);
  const clean = Math.max(a, b, c, d) < share * bend;
  const faceted = Math.max(Math.min(a, b), Math.min(c, d)) < FACETED * bend;
  const length = distance(surface.positions, surface.indices[h], surface.indices[nextEdge(h)]);
  for (const sum of sums) sum.add(length, clean, faceted);
}

/** The steps of a voxel model, or a crumpled surface: short sharp edges that fork at nearly every vertex. */
function isRough({ forks, longest }: Evidence, faces: number, width: number): boolean {
  return forks > 500 && forks > 0.1 * faces && longest < 0.05 * width;
}

function isMachined({ length, cleanLength, facetedLength, looseEnds }: Evidence, width: number): boolean {
  const runPerEnd = length / width / looseEnds;
  if (cleanLength > 0.9 * length) return runPerEnd > 0.1;
  return Math.max(cleanLength, facetedLength) > 0.8 * length && runPerEnd > 0.25;
}

function isLongCleanCurve({ edges, length, cleanLength, looseEnds }: Evidence, width: number): boolean {
  return edges >= 12 && cleanLength > 0.85 * length && length > (looseEnds > 0 ? 0.4 : 0.1) * width;
}

/** True unless the part is too small to tell from a coarse blob, other than by having no flaw at all. */
function isConvincing({ edges, length, cleanLength, looseEnds }: Evidence): boolean {
  return edges >= 50 || (looseEnds === 0 && cleanLength === length);
}

/** The number of faces in each part, and its width, taken as the root of its area. */
interface PartWidths {
  faces: Int32Array;
  widths: Float64Array;
}

function partWidths(parts: Int32Array, partCount: int, areas: Float64Array): PartWidths {
  const faces = new Int32Array(partCount);
  const widths = new Float64Array(partCount);
  for (let f = 0; f < parts.length; f++) {
    faces[parts[f]]++;
    widths[parts[f]] += areas[f];
  }
  for (let part = 0; part < partCount; part++) widths[part] = Math.sqrt(widths[part]);
  return { faces, widths };
}

/** A function from each of the `candidates`, the `sharp` half-edges, to the evidence of its model, part and network. */
function gatherEvidence(surface: Surface, sharp: Uint8Array, candidates: Int32Array): (h: number) => Evidence[] {
  const { indices, twins, parts } = surface;
  const degrees = new Int32Array(surface.positions.length / 3);
  const onBorder = new Uint8Array(degrees.length);
  const networks = new DisjointSets(degrees.length);
  for (const h of borderEdges(surface)) onBorder[indices[h]] = 1;
  for (const h of candidates) {
    degrees[indices[h]]++;
    networks.join(indices[h], indices[nextEdge(h)]);
  }
  const ofModel = new Evidence();
  const ofParts: Record<number, Evidence> = {};
  const ofNetworks: Record<number, Evidence> = {};
  const evidenceAt = (h: number): Evidence[] => [
    ofModel,
    (ofParts[parts[faceOf(h)]] ??= new Evidence()),
    (ofNetworks[networks.find(indices[h])] ??= new Evidence()),
  ];
  for (const h of candidates) {
    const sums = evidenceAt(h);
    const degree = degrees[indices[h]];
    if (twins[h] > h) weighEdge(surface, sharp, h, sums);
    for (const sum of sums) {
      if (degree === 1 && !onBorder[indices[h]]) sum.looseEnds++;
      if (degree > 2) sum.forks += 1 / degree;
    }
  }
  return evidenceAt;
}

/**
 * Adds the blunt edges of chamfers to `creases`: clean rings on a part that has creases. The sides of a coarse cylinder
 * bend as much, but form no ring.
 */
function addChamfers(surface: Surface, creases: Uint8Array): void {
  const { indices, twins, parts } = surface;
  const bent = sharpEdges(surface, CHAMFER.bend);
  const isMachinedPart = new Uint8Array(surface.partCount);
  const degrees = new Int32Array(surface.positions.length / 3);
  const rings = new DisjointSets(degrees.length);
  const candidates: number[] = [];
  for (const h of flaggedEdges(creases)) isMachinedPart[parts[faceOf(h)]] = 1;
  for (const h of flaggedEdges(bent)) {
    if (creases[h]) continue;
    degrees[indices[h]]++;
    rings.join(indices[h], indices[nextEdge(h)]);
    candidates.push(h);
  }
  const evidence: Record<number, Evidence> = {};
  for (const h of candidates) {
    const ring = (evidence[rings.find(indices[h])] ??= new Evidence());
    if (twins[h] > h) weighEdge(surface, bent, h, [ring], CHAMFER.clean);
    if (degrees[indices[h]] !== 2) ring.looseEnds++;
  }
  for (const h of candidates) {
    const { edges, length, cleanLength, looseEnds } = evidence[rings.find(indices[h])];
    if (isMachinedPart[parts[faceOf(h)]] && edges >= CHAMFER.edges && looseEnds === 0 && cleanLength === length)
      creases[h] = 1;
  }
}

/** Every sharp edge of the parts that look machined, with their chamfers, and elsewhere only long clean curves. 1 on both half-edges. */
export function detectCreases(surface: Surface): Uint8Array {
  const sharp = sharpEdges(surface, SHARP);
  const candidates = flaggedEdges(sharp);
  if (candidates.length === 0) return sharp;
  const evidenceAt = gatherEvidence(surface, sharp, candidates);
  const { faces, widths } = compiled({ partWidths })(surface.parts, surface.partCount, surface.areas);
  for (const h of candidates) {
    const [model, part, network] = evidenceAt(h);
    const number = surface.parts[faceOf(h)];
    const width = widths[number];
    const trusted = isConvincing(part) || isMachined(model, Math.sqrt(surface.area));
    const kept = trusted && (isMachined(part, width) || isLongCleanCurve(network, width));
    if (!kept || isRough(part, faces[number], width)) sharp[h] = 0;
  }
  if (sharp.includes(1)) addChamfers(surface, sharp);
  return sharp;
}
