// Cells and triangles in the plane, drawn as SVG.
import { UsageError } from '../../core/errors.js';
import { openDomain, type DomainLike } from '../../domain/open.js';
import { isPicture } from '../../domain/picture.js';
import type { Delaunay } from './delaunay.js';
import type { Voronoi } from './voronoi.js';

/** The longer side of a drawing, in pixels. */
const SIDE = 1000;
/** The width of a line and the radius of a point, in spacings. */
const LINE = 0.04;
const DOT = 0.08;

/** Each polygon: the attributes of its element, and the numbers of its corners. */
type Polygons = Iterable<[label: string, corners: number[]]>;

/** `corners` has three numbers for each corner, and `points` two for each point. */
function drawing(
  domainLike: DomainLike,
  polygons: Polygons,
  corners: Float64Array,
  points: Float64Array,
  dMax: number,
): string {
  const { dim, bounds } = openDomain(domainLike).plain;
  if (dim !== 2) throw new UsageError('SVG shows a rectangle or a picture; for a surface, choose a mesh format');
  const scale = SIDE / Math.max(...bounds.size);
  const drawn = (length: number): number => Number((scale * length).toFixed(3));
  const [width, height] = bounds.size.map(drawn);
  const down = (y: number): number => drawn(isPicture(domainLike) ? y : bounds.size[1] - y);
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<g id="tile" fill="none" stroke="#246" stroke-width="${drawn(LINE * dMax)}" stroke-linejoin="round">`,
  ];
  for (const [label, polygon] of polygons) {
    const places = polygon.map((c) => `${drawn(corners[3 * c])},${down(corners[3 * c + 1])}`);
    lines.push(`<polygon ${label}points="${places.join(' ')}"/>`);
  }
  lines.push('<g fill="#000" stroke="none">');
  for (let at = 0; at < points.length; at += 2)
    lines.push(`<circle cx="${drawn(points[at])}" cy="${down(points[at + 1])}" r="${drawn(DOT * dMax)}"/>`);
  lines.push('</g>', '</g>');
  // What leaves a periodic rectangle on one side comes in on the other.
  for (const x of bounds.periodic ? [-width, 0, width] : [])
    for (const y of [-height, 0, height]) if (x || y) lines.push(`<use xlink:href="#tile" x="${x}" y="${y}"/>`);
  return `${lines.join('\n')}\n</svg>\n`;
}

/**
 * Draws the result of `voronoi` or `delaunay` on its rectangle or picture, with the points. Each cell is a polygon with
 * its number in `data-cell`. Throws a `UsageError` for a surface.
 */
export function tessellationToSvg(result: Voronoi | Delaunay, domain: DomainLike): string {
  if ('pieces' in result) {
    const { points, starts, corners } = result.pieces;
    const cells: Polygons = Array.from(points, (i, piece) => [
      `data-cell="${i}" `,
      Array.from({ length: starts[piece + 1] - starts[piece] }, (_, k) => starts[piece] + k),
    ]);
    return drawing(domain, cells, corners, result.positions, result.dMax);
  }
  const { positions, indices } = result.mesh;
  const triangles: Polygons = Array.from({ length: indices.length / 3 }, (_, face) => [
    '',
    Array.from(indices.subarray(3 * face, 3 * face + 3)),
  ]);
  const points = positions.subarray(0, 3 * result.count).filter((_, k) => k % 3 < 2);
  return drawing(domain, triangles, positions, points, result.dMax);
}
