// The integrals over all cells that a step of the centroidal methods needs. On a surface, threads share them.
import { joined, List, type NumberArray } from '../../core/arrays.js';
import { type Places, Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { Surface } from '../../mesh/surface.js';
import { type Kernel, runBlocks, shared } from '../../parallel/kernel.js';
import type { Cell } from '../../voronoi/cell.js';
import { CellIntegrals } from '../../voronoi/cell-integrals.js';
import { Diagram } from '../../voronoi/diagram.js';
import { CELL_LIMIT } from '../moving-sites.js';

/**
 * Threads share this many sites or more, in this many blocks. Each block forgets which places the surface links, so with
 * more than this many faces to a site it would search for them at length.
 */
const SHARED = { sites: 3000, blocks: 12, facesPerSite: 4 };

/** What is measured of a run of cells. */
export interface Moments {
  /** For each site, the `sums` of `CellIntegrals`; with sides, the last is the exact capacity. */
  sums: Float64Array;
  /** For each side between cells: the site, its neighbour, and how the site's capacity changes as the site moves. */
  sides: Float64Array;
}

function noteSides(i: number, cell: Cell, integrals: CellIntegrals, sides: List<Float64Array>): void {
  const { corners, tags, near } = cell;
  for (let p = 0; p < cell.pieceCount; p++) {
    for (let a = cell.starts[p]; a < cell.starts[p + 1]; a++) {
      if (tags[a] < 0) continue;
      const b = cell.after(p, a);
      const x = 0.5 * (corners[3 * a] + corners[3 * b]);
      const y = 0.5 * (corners[3 * a + 1] + corners[3 * b + 1]);
      const z = 0.5 * (corners[3 * a + 2] + corners[3 * b + 2]);
      const mass = cell.sideLength(a, b) * integrals.densityAt(i, cell.faces[p], x, y, z);
      const rate = mass / Math.sqrt(near.squares[tags[a]]);
      sides.push(i);
      sides.push(near.ids[tags[a]]);
      sides.push(rate * x);
      sides.push(rate * y);
      sides.push(rate * z);
    }
  }
}

function measureCells(diagram: Diagram, start: number, end: number, withSides: boolean): Moments {
  const { sites } = diagram;
  const { density } = sites.domain;
  const integrals = new CellIntegrals(sites);
  const sums = new Float64Array(6 * (end - start));
  const sides = new List(new Float64Array(0));
  for (let i = start, at = 0; i < end; i++, at += 6) {
    const cell = diagram.cell(i, density ? CELL_LIMIT * sites.spacing * sites.sizes[i] : Infinity);
    sums.set(integrals.integrate(i, cell), at);
    if (density && withSides) sums[at + 5] = integrals.mass(i, cell);
    if (withSides && i >= sites.fixedCount && sums[at + 3] > 0) noteSides(i, cell, integrals, sides);
  }
  return { sums, sides: sides.toArray() };
}

interface Job extends Places {
  /** Tells the surface of one run of steps from another's. */
  id: number;
  surface: Surface;
  fixedCount: number;
  spacing: number;
  withSides: boolean;
}

let runs = 0;
/** The domain that this thread last opened, which the next step is likely to need. */
let opened: { id: number; domain: WeakRef<SurfaceDomain> } | undefined;

/** Each block measures a run of the cells. */
export const MOMENTS: Kernel<Job, Moments> = {
  name: 'moments',
  open({ id, surface, positions, faces, fixedCount, spacing, withSides }) {
    const domain = (opened?.id === id && opened.domain.deref()) || new SurfaceDomain(surface);
    opened = { id, domain: new WeakRef(domain) };
    const sites = new Sites(domain, faces.length, spacing);
    for (let i = 0; i < faces.length; i++) sites.addFrom({ positions, faces }, i);
    sites.fixedCount = fixedCount;
    const diagram = new Diagram(sites);
    const startOf = (block: number): number => Math.floor((block * sites.count) / SHARED.blocks);
    return (block) => {
      domain.forgetLinks();
      return measureCells(diagram, startOf(block), startOf(block + 1), withSides);
    };
  },
};

/** A copy of a surface that all threads can reach, without its source, which a `SurfaceDomain` does not read. */
function sharedSurface(surface: Surface): Surface {
  const share = (value: unknown): unknown =>
    ArrayBuffer.isView(value) ? shared((value as NumberArray).slice()) : value;
  const copy = Object.fromEntries(Object.entries(surface).map(([key, value]) => [key, share(value)]));
  return {
    ...surface,
    ...copy,
    source: { positions: new Float64Array(0), indices: new Uint32Array(0) },
    features: undefined,
  };
}

/** Returns a function that measures the cells of `sites` as they are then. */
export function momentsOf(sites: Sites, withSides: boolean): () => Moments {
  const { domain, count, fixedCount, spacing } = sites;
  if (!(domain instanceof SurfaceDomain) || count < Math.max(SHARED.sites, domain.parts.length / SHARED.facesPerSite)) {
    const diagram = new Diagram(sites);
    return () => measureCells(diagram, 0, count, withSides);
  }
  const job = { id: ++runs, surface: sharedSurface(domain.surface), fixedCount, spacing, withSides };
  return () => {
    const blocks = runBlocks(MOMENTS, { ...job, ...sites.toPlaces() }, SHARED.blocks);
    return { sums: joined(blocks.map(({ sums }) => sums)), sides: joined(blocks.map(({ sides }) => sides)) };
  };
}
