// Progressive farthest-point sampling (Eldar et al. 1997).
import FlatQueue from 'flatqueue';
import { grown } from '../../core/arrays.js';
import { DataError } from '../../core/errors.js';
import { tick } from '../../core/progress.js';
import { pairSize, sizeOf } from '../../domain/domain.js';
import { partMasses } from '../../domain/masses.js';
import { Sites, type Places } from '../../domain/sites.js';
import type { Cell } from '../../voronoi/cell.js';
import { Diagram } from '../../voronoi/diagram.js';
import { measureSpacing } from '../../voronoi/spacing.js';
import { startingSites, type Sampling } from '../poisson/poisson-disk.js';
import { scatter } from '../scatter.js';

/**
 * How much a new site is wanted at corner `corner` of piece `piece` in the cell of site `i`. The sites that share the
 * corner are named by the tags of the sides that meet there.
 */
export type Priority = (i: number, cell: Cell, piece: number, corner: number) => number;

/** From a corner where the density is 0, a place is sought in this many steps towards the site, then by halves. */
const RETREAT_STEPS = 16;

/**
 * Adds sites one by one, each at the Voronoi vertex of highest priority: by default, the farthest from all sites, in
 * local spacings. Each step takes O(log N). There must be a site on every part that is to get more.
 */
export class FarthestPoints {
  private readonly diagram: Diagram;
  private readonly queue = new FlatQueue<number>();
  /** The priority under which each site is queued. Other entries for it are out of date. */
  private keys = new Float64Array(64);
  private queued = 0;
  private planned = 0;
  /** The best corner of the cell last rated. */
  private readonly best = new Float64Array(3);
  private bestFace = 0;
  private readonly place = new Float64Array(3);

  constructor(
    readonly sites: Sites,
    private readonly priority?: Priority,
  ) {
    this.diagram = new Diagram(sites);
  }

  /** Adds a site and returns its number. No priority that involves it is asked for before the next call. */
  next(): number {
    const { sites, queue } = this;
    if (sites.count > this.planned) sites.plan((this.planned = Math.ceil(1.25 * sites.count)));
    while (this.queued < sites.count) this.admit(this.queued++);
    for (let key = queue.peekValue(); key !== undefined; key = queue.peekValue()) {
      const i = queue.pop() as number;
      if (-key !== this.keys[i]) continue;
      // A cell only shrinks, so a distance in the queue is a bound, and is worked out again only when it comes up.
      const actual = this.rate(i, this.diagram.cell(i));
      this.enqueue(i, actual);
      if (actual > -Infinity && -actual <= (queue.peekValue() as number)) return sites.add(this.best, this.bestFace);
    }
    throw new DataError(`the domain has no room for more than ${sites.count} points`);
  }

  private admit(i: number): void {
    const cell = this.diagram.cell(i);
    this.enqueue(i, this.rate(i, cell));
    if (!this.priority) return;
    // A caller's priority may rise when a cell is cut.
    const neighbours = new Set<number>();
    for (let c = 0; c < cell.cornerCount; c++) if (cell.tags[c] >= 0) neighbours.add(cell.near.ids[cell.tags[c]]);
    for (const j of neighbours) if (j < i) this.enqueue(j, this.rate(j, this.diagram.cell(j)));
  }

  private enqueue(i: number, key: number): void {
    this.keys = grown(this.keys, i + 1);
    this.keys[i] = key;
    if (key > -Infinity) this.queue.push(i, -key);
  }

  /** The highest priority among the cell's corners. Sets `best` and `bestFace`. */
  private rate(i: number, cell: Cell): number {
    const { sites, best, place, priority } = this;
    let highest = -Infinity;
    for (let p = 0; p < cell.pieceCount; p++) {
      for (let c = cell.starts[p]; c < cell.starts[p + 1]; c++) {
        const share = this.approach(i, cell, c, cell.faces[p]);
        if (share === 0) continue;
        const size = sites.domain.uniform
          ? 1
          : pairSize(sites.sizes[i], sizeOf(sites.domain.densityAt(place, cell.faces[p])));
        const value = priority ? priority(i, cell, p, c) : (share * cell.radius(c)) / size;
        if (!(value > highest)) continue;
        highest = value;
        for (let axis = 0; axis < 3; axis++) best[axis] = place[axis];
        this.bestFace = cell.faces[p];
      }
    }
    return highest;
  }

  /** Sets `place` as near to corner `c` as there is density, and returns its share of the way from the site. */
  private approach(i: number, cell: Cell, c: number, face: number): number {
    const { place } = this;
    const { domain, positions } = this.sites;
    for (let share = 1; share > 1e-6; share -= Math.min(1 / RETREAT_STEPS, share / 2)) {
      for (let axis = 0; axis < 3; axis++) place[axis] = positions[3 * i + axis] + share * cell.corners[3 * c + axis];
      if (domain.dim === 3 || domain.settle(place, face) >= 0) return share;
    }
    return 0;
  }
}

/** A random place on each part that has no site yet, the heaviest part first. */
function* seedsOfParts({ domain, random }: Sampling, sites: Sites): Generator<Places> {
  if (domain.partCount === 1) {
    if (sites.count === 0) yield scatter(domain, 1, random);
    return;
  }
  const { patches, parts } = domain;
  const roots = patches.roots();
  const members = Array.from({ length: domain.partCount }, (): number[] => []);
  for (let at = 0; at < roots.length; at += patches.stride) members[parts[patches.faceOf(roots, at)]].push(at);
  const taken = new Set(sites.faces.subarray(0, sites.count).map((face) => parts[face]));
  const masses = partMasses(domain);
  for (const part of [...masses.keys()].sort((a, b) => masses[b] - masses[a])) {
    if (taken.has(part)) continue;
    const within = new Float64Array(members[part].length * patches.stride);
    members[part].forEach((at, k) => within.set(roots.subarray(at, at + patches.stride), k * patches.stride));
    yield scatter(domain, 1, random, within);
  }
}

/** In a periodic box, this many first points are shaken: from exact farthest points, a lattice would grow. */
const SHAKEN = 8;

/** A copy of `places` with the last one moved a little, if that keeps the coverage below the least spacing. */
function shakeLast({ domain, random }: Sampling, places: Places): Places {
  for (let attempt = 0; attempt < 20; attempt++) {
    const trial = Sites.of(domain, places);
    const step = 0.4 * trial.spacing * 0.85 ** attempt;
    trial.move(trial.count - 1, step * (random.next() - 0.5), step * (random.next() - 0.5), 0);
    const { coverage, nearestMin } = measureSpacing(trial);
    if (coverage <= nearestMin) return trial.toPlaces();
  }
  return places;
}

/** The endless farthest-point sequence. Yields the sites so far, each time one is added. */
export function* farthestSequence(sampling: Sampling): Generator<Sites, never> {
  const { domain } = sampling;
  let sites = startingSites(sampling, Math.max(1, sampling.fixed?.faces.length ?? 0));
  for (const seed of seedsOfParts(sampling, sites)) {
    sites.addFrom(seed, 0);
    yield sites;
  }
  while (domain.bounds.periodic && sites.count < SHAKEN) {
    new FarthestPoints(sites).next();
    yield (sites = Sites.of(domain, shakeLast(sampling, sites.toPlaces()), sites.fixedCount));
  }
  const sampler = new FarthestPoints(sites);
  for (;;) {
    sampler.next();
    yield sites;
  }
}

/** The first `count` points of the sequence, which must be more than the fixed ones. */
export function farthestPointSet(sampling: Sampling, count: number): Sites {
  const sequence = farthestSequence(sampling);
  let sites = sequence.next().value;
  while (sites.count < count) {
    sites = sequence.next().value;
    if (sites.count % 1024 === 0) tick(sampling, 'farthest points', sites.count / count);
  }
  sites.plan(count);
  return sites;
}
