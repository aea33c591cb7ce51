import { DataError } from '../core/errors.js';
import { frameAround, toWorking } from './frame.js';
import type { int } from '../core/int.js';
import { compiled, resident, scoped } from '../wasm/compiled.js';
import type { Mesh } from './mesh.js';
import { crackTolerance, edgeSet, looseEdges, weldCracks } from './repair/cracks.js';
import { type Soup, soupOf } from './repair/soup.js';
import { removeDuplicates } from './repair/duplicates.js';
import { Manifold } from './repair/manifold.js';
import { countStrayMarks } from './features/marked.js';
import { withWalls } from './regions/wall-sides.js';
import { mergeWalls } from './repair/walls.js';
import type { RepairOptions, WeldOptions } from './repair/options.js';
import { pairEdges } from './repair/pairing.js';
import { repairedMesh } from './repair/repaired-mesh.js';
import { noRepairs, type Repairs } from './repair/report.js';
import { weldSeams } from './repair/seams.js';
import { removeCollapsed, removeSlivers } from './repair/slivers.js';
import { closeTJunctions } from './repair/t-junctions.js';
import { unifyWinding } from './repair/winding.js';
import type { Frame, Surface } from './surface.js';
import { countOnes, usedVertices } from './weld.js';

export { describeRepairs, type Repairs } from './repair/report.js';
export { WELD_OPTIONS, type WeldOptions } from './repair/options.js';

/** The height, in diagonals, below which a face is a sliver: a few steps of float32. */
const SLIVER = 3e-7;
/** One repair can call for another. Mending stops after this many rounds, and grows less fussy after half of them. */
const ROUNDS = 16;

/** The first corner whose vertex is not below `count`, or -1. Compiled code reads the highest numbers as negative. */
function firstStrayCorner(indices: Uint32Array, count: int): int {
  for (let h = 0; h < indices.length; h++) if (indices[h] >= count || indices[h] < 0) return h;
  return -1;
}

function checkFaces({ positions, indices }: Mesh): void {
  const vertexCount = positions.length / 3;
  if (!Number.isInteger(vertexCount) || indices.length % 3 !== 0)
    throw new DataError('positions and indices must both come in threes');
  if (indices.length === 0)
    throw new DataError(
      vertexCount > 0 ? 'there are points but no faces; this needs a surface, not a point cloud' : 'there are no faces',
    );
  const h = compiled({ firstStrayCorner })(indices, vertexCount);
  if (h >= 0)
    throw new DataError(`face ${Math.floor(h / 3)} uses vertex ${indices[h]}, but there are only ${vertexCount}`);
}

/** Removes slivers and duplicates and closes cracks up to `crack` wide, until none is left. */
function mend(soup: Soup, crack: number, weld: boolean, repairs: Repairs): void {
  // Without welding, only the gaps that removing a sliver opens are closed.
  const isOwn = weld ? undefined : edgeSet(soup, compiled({ looseEdges })(soup));
  for (let round = 0; round < ROUNDS; round++) {
    const sliver = SLIVER * 0.1 ** Math.max(0, round - ROUNDS / 2);
    const slivers = compiled({ removeSlivers })(soup, {
      any: sliver,
      adrift: round > 0 ? Math.min(crack, 100 * sliver) : 0,
      lifted: round < ROUNDS / 2 ? crack : 0,
    });
    const duplicates = removeDuplicates(soup);
    repairs.degenerateFaces += slivers;
    repairs.duplicateFaces += duplicates;
    const found = round < ROUNDS - 1 ? compiled({ looseEdges })(soup) : new Int32Array(0);
    const loose = isOwn ? found.filter((h) => !isOwn(h)) : found;
    const welded = weld && loose.length > 0 ? weldCracks(soup, loose, crack) : 0;
    const cuts = loose.length > 0 && welded === 0 ? closeTJunctions(soup, loose, crack) : 0;
    repairs.crackVertices += welded;
    repairs.tJunctions += cuts;
    if (welded > 0) repairs.degenerateFaces += compiled({ removeCollapsed })(soup);
    if (slivers + welded + cuts === 0) return;
  }
}

/** The options of `prepareSurface`. */
export interface PrepareOptions extends WeldOptions {
  /** Whether the two sides of a wall between solids become one sheet, joined to both; false by default. */
  mergeWalls?: boolean;
}

/** What repair finds out, beside the arrays of the surface. */
interface Findings {
  frame: Frame;
  repairs: Repairs;
  /** See `mergeWalls`. */
  behind: Map<number, number>;
}

function repairInto(manifold: Manifold, source: Mesh, options: PrepareOptions): Findings {
  const [positions, indices] = [resident(source.positions), resident(source.indices)];
  checkFaces({ positions, indices });
  const used = compiled({ usedVertices })(indices, positions.length / 3);
  const frame = frameAround(positions, used);
  const soup = soupOf(toWorking(frame, positions), indices);
  const repairs = noRepairs();
  repairs.unusedVertices = used.length - compiled({ countOnes })(used);
  const weld = options.weld !== false || used.length - repairs.unusedVertices === source.indices.length;
  const { weldedVertices = 0, slitVertices = 0 } = weld ? weldSeams(soup, source, used) : {};
  repairs.weldedVertices = weldedVertices;
  if (slitVertices > 0) repairs.slitVertices = slitVertices;
  const crack = crackTolerance(source.positions, frame);
  mend(soup, crack, weld, repairs);
  if (soup.faceCount === 0) throw new DataError('the faces have no area: the corners of each lie on one line');
  repairs.flippedFaces = unifyWinding(soup);
  const behind = options.mergeWalls ? mergeWalls(soup, crack, weld) : new Map<number, number>();
  if (behind.size > 0) repairs.wallFaces = behind.size;

  const { twins, glued, ...cuts } = pairEdges(soup);
  manifold.build(soup, twins, glued);
  const strayEdges = source.creases ? countStrayMarks(source, source.creases.edges) : 0;
  if (strayEdges > 0) repairs.strayEdges = strayEdges;
  return { frame, behind, repairs: { ...repairs, ...cuts, pinchedVertices: manifold.pinchedVertices } };
}

/**
 * Repairs a mesh into a `Surface`. A clean mesh keeps the numbers of its vertices and faces. Throws a `DataError` if
 * it has no faces, no area, an index out of range or a coordinate that is not finite. Where compiled code is in use,
 * the surface's arrays are resident.
 */
export function prepareSurface(source: Mesh, options: PrepareOptions = {}): { surface: Surface; repairs: Repairs } {
  const manifold = new (compiled({ Manifold }))();
  const { frame, repairs, behind } = scoped(() => repairInto(manifold, source, options));
  const { positions, indices, twins, glued, sourceVertices, sourceFaces, vertexOfSource } = manifold;
  const { normals, areas, area, parts, partCount } = manifold;
  const surface: Surface = {
    ...{ source: withWalls(source, behind), frame, positions, indices, twins, glued },
    ...{ sourceVertices, sourceFaces, vertexOfSource, normals, areas, area, parts, partCount },
  };
  return { surface, repairs };
}

/** The repaired mesh, and what had to be done. The mesh and the options must have been checked. */
export function repair(mesh: Mesh, { weld, junctions }: RepairOptions = {}): { mesh: Mesh; repairs: Repairs } {
  const { surface, repairs } = prepareSurface(mesh, { weld, mergeWalls: junctions === 'join' });
  return { mesh: repairedMesh(surface, junctions === 'join'), repairs };
}
