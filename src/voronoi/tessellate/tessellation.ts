// The caller's points on their domain, and the pieces that they cut it into.
import { UsageError } from '../../core/errors.js';
import { checkPointLimit } from '../../core/limits.js';
import { resolveOptions, type OptionTable } from '../../core/options.js';
import { tick, type Watch } from '../../core/progress.js';
import { List } from '../../core/arrays.js';
import { locatePoints } from '../../domain/locate.js';
import { openDomain, type DomainLike } from '../../domain/open.js';
import { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { PointSet } from '../../mesh/mesh.js';
import { WELD_OPTIONS, type Repairs, type WeldOptions } from '../../mesh/prepare.js';
import { SIZING_OPTIONS, type SizingOptions } from '../../sizing/sizing.js';
import { cutPieces, PieceList, type Pieces } from '../cut-pieces.js';
import { Diagram } from '../diagram.js';
import { tieBreaks } from '../restricted-pieces.js';

/** The options of `voronoi` and `delaunay`. Sizing weighs the figures of the cells, and does not change their shape. */
export interface TessellationOptions extends SizingOptions, WeldOptions, Watch {}

/** The definitions of `TessellationOptions`. */
export const TESSELLATION_OPTIONS = { ...SIZING_OPTIONS, ...WELD_OPTIONS } as const satisfies OptionTable;

/** All in working coordinates. */
export interface Tessellation {
  sites: Sites;
  pieces: Pieces;
  /** In a rectangle, for the side that starts at each corner: x and y from its point to the one beyond it. */
  offsets?: Float64Array;
  repairs?: Repairs;
  warnings: string[];
}

/** One piece for each point. In a periodic rectangle it lies whole around its point, and so may pass the sides. */
function cutRectangle(sites: Sites, watch: Watch): Pick<Tessellation, 'pieces' | 'offsets'> {
  const diagram = new Diagram(sites, tieBreaks(sites.count, sites.spacing));
  const pieces = new PieceList();
  const offsets = new List(new Float64Array(0));
  for (let i = 0; i < sites.count; i++) {
    if (i % 4096 === 0) tick(watch, 'cutting cells', i / sites.count);
    const cell = diagram.cell(i);
    if (cell.pieceCount === 0) continue;
    pieces.add(i, cell);
    for (let c = 0; c < cell.cornerCount; c++) {
      for (let axis = 0; axis < 2; axis++)
        offsets.push(cell.tags[c] < 0 ? 0 : cell.near.offsets[3 * cell.tags[c] + axis]);
    }
  }
  return { pieces: pieces.toPieces(), offsets: offsets.toArray() };
}

/** Throws a `UsageError` for bad options or a box that is no rectangle, and a `DataError` as `locatePoints` does. */
export function tessellate(points: PointSet, input: DomainLike, given: TessellationOptions): Tessellation {
  const options = resolveOptions(TESSELLATION_OPTIONS, given ?? {});
  const count = Math.max(1, points?.positions?.length / points?.dim || 0);
  checkPointLimit(count, 'this diagram');
  const opened = openDomain(input, options);
  const { rank } = opened.plain;
  if (rank !== 2) throw new UsageError(`cells need a surface or a rectangle, not ${rank} dimensions`);
  const domain = opened.sized(options, count);
  const { warnings, ...places } = locatePoints(points, domain);
  const sites = Sites.of(domain, places);
  const cut =
    domain instanceof SurfaceDomain
      ? { pieces: cutPieces(domain.surface, places.positions, options) }
      : cutRectangle(sites, options);
  const empty = count - new Set(cut.pieces.points).size;
  if (empty > 0) warnings.push(`${empty} of the ${count} points repeat an earlier one, and have no cell`);
  return { sites, ...cut, repairs: opened.repairs, warnings };
}

/** Calls `visit` for each corner `c` of each piece, with the corners `before` and `after` it there. */
export function forEachCorner(
  { sizes }: Pieces,
  visit: (piece: number, before: number, c: number, after: number) => void,
): void {
  for (let piece = 0, start = 0; piece < sizes.length; start += sizes[piece++]) {
    const end = start + sizes[piece];
    for (let c = start; c < end; c++) visit(piece, c === start ? end - 1 : c - 1, c, c + 1 === end ? start : c + 1);
  }
}
