// Points and their Voronoi cells as the viewer takes them.
import { List } from '../../core/arrays.js';
import { counted, grouped, significant } from '../../core/numerals.js';
import { diagonalOf, type Domain, packingSpacing } from '../../domain/domain.js';
import { locatePoints } from '../../domain/locate.js';
import { type DomainLike, openDomain } from '../../domain/open.js';
import { isPicture } from '../../domain/picture.js';
import { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { withDimension } from '../../io/points/point-set.js';
import { toWorking } from '../../mesh/frame.js';
import type { PointSet } from '../../mesh/mesh.js';
import type { Frame } from '../../mesh/surface.js';
import type { Samples } from '../../sample/sample.js';
import { Diagram } from '../../voronoi/diagram.js';
import { WALL } from '../../voronoi/star.js';
import { pointColorsOf } from './looks.js';
import { displayed, isFlat, MOST_SHOWN_FACES, quantized, toSteps } from './mesh-scenes.js';
import { type Cells, type Scene, STEPS } from './scene.js';

const MOST_SHOWN_POINTS = 1_000_000;

/** The cells, with `view` as the frame of their corners in the domain's working coordinates. */
function cellsOf(domain: Domain, points: PointSet, view: Frame): Cells {
  const sites = Sites.of(domain, locatePoints(points, domain));
  const diagram = new Diagram(sites);
  const valences = new Uint8Array(sites.count);
  const owners = new List(new Uint32Array(0));
  const [lengths, corners, bounds] = [0, 1, 2].map(() => new List(new Int32Array(0)));
  const neighbours = new Set<number>();
  for (let i = 0; i < sites.count; i++) {
    const cell = diagram.cell(i);
    neighbours.clear();
    for (let piece = 0; piece < cell.pieceCount; piece++) {
      const first = cell.starts[piece];
      const length = Math.min(255, cell.starts[piece + 1] - first);
      owners.push(i);
      lengths.push(length);
      for (let c = first; c < first + length; c++) {
        for (let k = 0; k < 3; k++) {
          corners.push(toSteps((sites.positions[3 * i + k] + cell.corners[3 * c + k] - view.center[k]) / view.scale));
        }
        bounds.push(Number(cell.tags[c] >= WALL));
        if (cell.tags[c] >= WALL) neighbours.add(cell.tags[c]);
      }
    }
    valences[i] = neighbours.has(WALL) ? 0 : Math.min(255, neighbours.size);
  }
  return {
    valences,
    owners: owners.toArray(),
    lengths: new Uint8Array(lengths.toArray()),
    corners: new Int16Array(corners.toArray()),
    bounds: new Uint8Array(bounds.toArray()),
  };
}

/** Points on their domain, with their cells where it has two dimensions. Of a box, the first three axes are shown. */
export function pointsScene(name: string, domainLike: DomainLike, points: PointSet): Scene {
  const domain = openDomain(domainLike).plain;
  const mesh = domain instanceof SurfaceDomain ? domain.surface.source : undefined;
  const [x, y = 0, z = 0] = domain.bounds.size;
  const view: Frame = mesh
    ? { center: [0, 0, 0], scale: 1 }
    : { center: [x / 2, y / 2, z / 2], scale: diagonalOf(domain) };
  const frame = mesh ? domain.frame : view;
  const count = points.positions.length / points.dim;
  const first = points.positions.subarray(0, points.dim * MOST_SHOWN_POINTS);
  const dots = quantized(toWorking(frame, withDimension({ dim: points.dim, positions: first }, 3).positions));
  const hasCells = domain.rank === 2 && (mesh?.indices.length ?? 0) / 3 + (mesh ? 6 : 2) * count <= MOST_SHOWN_FACES;
  const cells = hasCells ? cellsOf(domain, points, view) : undefined;
  // A picture's y runs down.
  if (isPicture(domainLike))
    for (const array of [dots, cells?.corners ?? []]) for (let i = 1; i < array.length; i += 3) array[i] *= -1;
  const caption = [
    counted(count, 'point'),
    ...(count > MOST_SHOWN_POINTS ? [`${grouped(MOST_SHOWN_POINTS)} shown`] : []),
    ...(domain.rank > 3 ? [`3 of ${domain.rank} dimensions`] : []),
    ...(domain.rank === 2 && !hasCells ? ['too much detail to show cells'] : []),
  ].join(' · ');
  // Through a solid, all points are seen at once.
  const apart = domain.rank === 2 ? packingSpacing(domain, count) / view.scale : 0.4 / Math.sqrt(count);
  return {
    name,
    flat: mesh ? isFlat(mesh) : domain.rank <= 2,
    unit: frame.scale / STEPS,
    center: frame.center,
    input: mesh && displayed(mesh, frame).model,
    result: {
      caption,
      points: dots,
      pointColors: pointColorsOf(points, dots.length / 3),
      spacing: STEPS * apart,
      cells,
    },
  };
}

/** What a sampler knows of its points' spacing, in the domain's units. */
export function sampleFacts({ dMax, radius, nearestMin, nearestAvg, coverage }: Partial<Samples>): [string, string][] {
  if (dMax === undefined) return [];
  const lengths = {
    'Least spacing': nearestMin === undefined ? radius : nearestMin * dMax,
    'Mean spacing': nearestAvg && nearestAvg * dMax,
    'Radius of the widest gap': coverage && coverage * dMax,
    'Spacing of the densest packing': dMax,
  };
  return Object.entries(lengths).flatMap(([label, length]) =>
    Number.isFinite(length) ? [[label, significant(length!)]] : [],
  );
}
