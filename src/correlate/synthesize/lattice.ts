// Locally regular patterns. A pair correlation cannot tell a lattice from its shuffled rings, so the lattice is grown:
// each point proposes its four neighbours along the direction field, and a newcomer settles where the points around it
// agree that it belongs. Where the field bends or the density changes, rows end and begin.
import FlatQueue from 'flatqueue';
import { sequence } from '../../core/arrays.js';
import { tick, type Watch } from '../../core/progress.js';
import { Sites } from '../../domain/sites.js';
import { dotRows } from '../../geometry/vectors.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { glide, tangentFrame } from './glide.js';
import { biweight } from '../neighbourhoods.js';
import type { Sides } from './sides.js';
import type { Gauge, Probe } from '../../domain/fields/fields.js';

/** The lattice is grown where its weight is above this. */
export const LEAST_WEIGHT = 0.35;
/** No newcomer settles within this many pitches of a point. */
const CLEARANCE = 0.7;
/** A point looks this many pitches around for the lattice that it should continue. */
const OUTLOOK = 2;
/** Along a row, the points of other rows count this much. So rows line up where they can, and slip where they bend. */
const COUPLING = 0.15;
const RELAXATIONS = 4;
/** The most times that the lattice is grown, in search of the pitch that gives the right count. */
const ATTEMPTS = 5;

/** Where a pattern has rows, and which way they run. */
export interface Regularity {
  /** How regular the pattern is, from 0 to 1. */
  weightAt: Gauge;
  /** Writes the direction of the rows. It need not be tangent, nor of unit length. */
  directionAt: Probe;
  /** Writes the offset to the nearest edge, if rows are to run on both sides of it at half a pitch. */
  edgeAt?: Probe;
}

class Lattice {
  readonly sites: Sites;
  /** Twice a point's number to grow along its row, which comes first, and one more to grow across. */
  private readonly front = new FlatQueue<number>();
  private readonly found = new Neighbours(3);
  private readonly place = new Float64Array(3);
  private readonly parent = new Float64Array(3);
  private readonly edge = new Float64Array(3);
  /** The axes of the lattice at `place`, and at `parent`. */
  private readonly along = new Float64Array(3);
  private readonly across = new Float64Array(3);
  private readonly parentAxes = [new Float64Array(3), new Float64Array(3)];

  /** `pitch` holds at the mean density. */
  constructor(
    seeds: Sites,
    private readonly regularity: Regularity,
    private readonly sides: Sides,
    private readonly pitch: number,
  ) {
    this.sites = new Sites(seeds.domain, seeds.count, pitch);
  }

  /** Grows from a seed as far as there is room, the most regular places first. */
  growFrom(seeds: Sites, seed: number): void {
    const { sites, place, parent, parentAxes } = this;
    this.offer(seeds.read(seed, place));
    for (let task = this.front.pop(); task !== undefined; task = this.front.pop()) {
      const i = task >> 1;
      const face = sites.read(i, parent);
      this.regularity.directionAt(parent, face, parentAxes[0]);
      tangentFrame(sites.domain, face, parentAxes[0], parentAxes[1]);
      for (let sign = -1; sign <= 1; sign += 2) {
        const length = sign * this.pitch * sites.sizes[i];
        for (let axis = 0; axis < 3; axis++) place[axis] = parent[axis] + length * parentAxes[task & 1][axis];
        this.offer(glide(sites.domain, place, face));
      }
    }
  }

  relax(): void {
    const { sites, place } = this;
    for (let i = 0; i < sites.count; i++) {
      const face = this.align(sites.read(i, place), i);
      if (face >= 0) sites.put(i, place, face);
    }
  }

  /** For each point, the distance to the nearest other or twice that to a border, in pitches and at most 1. */
  rooms(): Float64Array {
    const { sites, place, along, across, found } = this;
    return new Float64Array(sites.count).map((_, i) => {
      const face = sites.read(i, place);
      const pitch = this.pitch * sites.sizes[i];
      let room = 1;
      sites.near(place, face, pitch, found);
      for (let k = 0; k < found.count; k++)
        if (found.ids[k] !== i) room = Math.min(room, Math.sqrt(found.squares[k]) / pitch);
      this.orient(face);
      for (let way = 0; way < 4; way++) {
        for (; room > 0.1; room *= 0.8) {
          sites.read(i, place);
          const length = (way & 1 ? -0.5 : 0.5) * room * pitch;
          for (let axis = 0; axis < 3; axis++) place[axis] += length * (way >> 1 ? across : along)[axis];
          if (glide(sites.domain, place, face) >= 0) break;
        }
      }
      return room;
    });
  }

  /** Adds a point near `place`, if it is wanted and there is room. */
  private offer(from: number): void {
    const { sites, place, found } = this;
    if (from < 0 || sites.conflicts(place, from, 0.5 * this.pitch, found) > 0) return;
    const face = this.align(from, -1);
    const weight = face < 0 ? 0 : this.regularity.weightAt(place, face);
    if (weight <= LEAST_WEIGHT || sites.conflicts(place, face, CLEARANCE * this.pitch, found) > 0) return;
    const i = sites.add(place, face);
    const rank = 1e-9 * i - Math.round(10 * weight);
    this.front.push(2 * i, rank - 1.5);
    this.front.push(2 * i + 1, rank);
  }

  private orient(face: number): void {
    this.regularity.directionAt(this.place, face, this.along);
    tangentFrame(this.sites.domain, face, this.along, this.across);
  }

  /** Moves `place` to the mean of the nearest nodes of its neighbours' lattices. Returns its face, or -1. */
  private align(face: number, self: number): number {
    const { sites, place, along, across, edge, found } = this;
    const size = sites.sizeAt(place, face);
    const pitch = this.pitch * size;
    this.orient(face);
    sites.near(place, face, OUTLOOK * pitch, found);
    let shiftAlong = 0;
    let shiftAcross = 0;
    let totalAlong = 1e-9;
    let total = 1e-9;
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      if (j === self || !this.sides.same(face, size, sites.faces[j], sites.sizes[j])) continue;
      const shared = 0.5 * this.pitch * (size + sites.sizes[j]);
      const u = dotRows(along, 0, k, found.offsets) / shared;
      const v = dotRows(across, 0, k, found.offsets) / shared;
      const weight = biweight(found.squares[k] / (OUTLOOK * pitch) ** 2);
      // A neighbour on the same node must give way along the axis on which it is farther off.
      const crowded = Math.abs(u) < 0.5 && Math.abs(v) < 0.5;
      const weightAlong = Math.abs(v) < 0.5 ? weight : COUPLING * weight;
      totalAlong += weightAlong;
      shiftAlong += weightAlong * (u - (crowded && u * u >= v * v ? Math.sign(u) : Math.round(u)));
      shiftAcross += weight * (v - (crowded && u * u < v * v ? Math.sign(v) : Math.round(v)));
      total += weight;
    }
    shiftAlong /= totalAlong;
    shiftAcross /= total;
    if (this.regularity.edgeAt) {
      this.regularity.edgeAt(place, face, edge);
      const toEdge = dotRows(across, 0, 0, edge) / pitch;
      if (dotRows(edge, 0, 0) < pitch * pitch) shiftAcross = toEdge - (toEdge < 0 ? -0.5 : 0.5);
    }
    for (let axis = 0; axis < 3; axis++) place[axis] += pitch * (shiftAlong * along[axis] + shiftAcross * across[axis]);
    return glide(sites.domain, place, face);
  }
}

/**
 * A lattice of about `pitch` that covers the `seeds`, with at most as many points as they are, and as near to that
 * many as a few changes of pitch can bring it.
 */
export function growLattice(seeds: Sites, regularity: Regularity, sides: Sides, pitch: number, watch: Watch): Sites {
  const place = new Float64Array(3);
  const weights = new Float64Array(seeds.count).map((_, i) => regularity.weightAt(place, seeds.read(i, place)));
  const order = sequence(seeds.count).sort((a, b) => weights[b] - weights[a]);
  const misfitOf = ({ sites }: Lattice): number => (sites.count - seeds.count) * (sites.count < seeds.count ? -20 : 1);
  let best: Lattice | undefined;
  for (let attempt = 0; attempt < ATTEMPTS && (!best || misfitOf(best) > 0.01 * seeds.count); attempt++) {
    tick(watch, 'growing rows', attempt / ATTEMPTS);
    const lattice = new Lattice(seeds, regularity, sides, pitch);
    for (const seed of order) lattice.growFrom(seeds, seed);
    if (!best || misfitOf(lattice) < misfitOf(best)) best = lattice;
    pitch *= Math.sqrt(Math.max(0.5, lattice.sites.count / (1.005 * seeds.count)));
  }
  const { sites } = best!;
  for (let round = 0; round < RELAXATIONS; round++) best!.relax();
  if (sites.count <= seeds.count) return sites;
  const rooms = best!.rooms();
  const roomiest = sequence(sites.count).sort((a, b) => rooms[b] - rooms[a]);
  const kept = new Sites(sites.domain, seeds.count, pitch);
  for (const i of roomiest.subarray(0, seeds.count)) kept.addFrom(sites, i);
  return kept;
}
