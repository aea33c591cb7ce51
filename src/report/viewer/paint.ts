// What a model looks like in each view, as coloured polygons, lines and dots.
import { channelsOf, levelOf, paletteOf, SCHEMES } from '../color-scales.js';
import { type Cells, type Model, OBTUSE, type Scene, THIN, type Triangles } from '../scene.js';
import { cellAreas, dualCells, edgeLengths, trianglesAsCells } from './polygons.js';

export const VIEWS = {
  angles: 'Angles',
  wireframe: 'Wireframe',
  surface: 'Surface',
  samples: 'Samples',
  cells: 'Voronoi cells',
  distance: 'Distance',
  size: 'Size',
} as const;

export type View = keyof typeof VIEWS;

export interface Painting {
  polygons?: Cells;
  /** Red, green and blue of the polygons of one owner. */
  colorOf: (owner: number) => ArrayLike<number>;
  outlined: boolean;
  dots?: Int16Array;
}

export type Legend =
  | { swatches: (readonly [color: string, label: string])[] }
  | { stops: readonly string[]; low: number; high: number; label: string };

const NEUTRAL = '#dde5ee';
const MARKS = { [THIN]: '#f5b83d', [OBTUSE]: '#e8504a' };
/** As in the figures of Quan et al. 2016. */
const VALENCES = [
  ['#2f8f62', 'valence 4 or less'],
  ['#f6a9bd', '5'],
  ['#fbf3c8', '6'],
  ['#84b8ea', '7'],
  ['#c2407e', '8 or more'],
  [NEUTRAL, 'on a border'],
] as const;

export function viewsOf({ input, result, distances }: Scene): View[] {
  const offered: Record<View, unknown> = {
    angles: result.mesh?.marks,
    wireframe: result.mesh?.marks,
    surface: result.mesh,
    samples: result.mesh?.marks ?? result.points,
    cells: result.mesh?.marks ?? result.cells,
    distance: input && distances,
    size: result.mesh?.marks ?? result.cells,
  };
  return (Object.keys(VIEWS) as View[]).filter((view) => offered[view]);
}

const neutral = channelsOf(NEUTRAL);
const plain = (mesh: Triangles | undefined, outlined: boolean): Painting => ({
  polygons: mesh && trianglesAsCells(mesh),
  colorOf: () => neutral,
  outlined: outlined && mesh?.marks !== undefined,
});

function byValence(model: Model): Painting | undefined {
  const polygons = model.cells ?? (model.mesh?.marks && dualCells(model.mesh));
  const colors = VALENCES.map(([color]) => channelsOf(color));
  const classOf = (valence: number): number => (valence === 0 ? 5 : Math.min(4, Math.max(0, valence - 4)));
  return (
    polygons && {
      polygons,
      colorOf: (owner) => colors[classOf(polygons.valences[owner])],
      outlined: true,
      dots: model.points,
    }
  );
}

function byMark({ mesh }: Model): Painting | undefined {
  const colors = [NEUTRAL, MARKS[THIN], MARKS[OBTUSE], MARKS[OBTUSE]].map(channelsOf);
  const marks = mesh?.marks;
  return marks && { ...plain(mesh, true), colorOf: (face) => colors[marks[face]] };
}

/** The mean side of each triangle, or the side of the hexagonal lattice that has each cell's area. */
function sizesOf({ mesh, cells }: Model, unit: number): Float32Array | undefined {
  if (cells) return cellAreas(cells).map((area) => unit * Math.sqrt((2 * area) / Math.sqrt(3)));
  return mesh?.marks && edgeLengths(mesh).map((length) => unit * length);
}

/** Both sides on one colour scale, which spans all but the rarest values of the result. */
function byValue(models: Model[], values: (Float32Array | undefined)[], label: string, fromZero: boolean) {
  const sorted = Float32Array.from(values.at(-1) ?? [0]).sort();
  const [least, high] = [0.005, 0.995].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const low = fromZero ? 0 : least;
  const palette = paletteOf('viridis', 256);
  const paintings = models.map(({ mesh, cells }, side): Painting | undefined => {
    const field = values[side];
    if (!field) return undefined;
    const colorOf = (owner: number): Uint8Array => palette.subarray(3 * levelOf(field[owner], low, high, 256));
    return { polygons: cells ?? plain(mesh, false).polygons, colorOf, outlined: !fromZero };
  });
  return { paintings, legend: { stops: SCHEMES.viridis, low, high, label } };
}

function colored(scene: Scene, models: Model[], view: View): { paintings: (Painting | undefined)[]; legend?: Legend } {
  const isMesh = scene.result.mesh !== undefined;
  if (view === 'cells') {
    return {
      paintings: models.map((model) => (isMesh || model.cells ? byValence(model) : undefined)),
      legend: { swatches: [...VALENCES] },
    };
  }
  if (view === 'angles') {
    const swatches = [
      [MARKS[OBTUSE], 'obtuse: an angle above 90°'],
      [MARKS[THIN], 'thin: an angle below 30°'],
    ] as const;
    return { paintings: models.map(byMark), legend: { swatches: [...swatches] } };
  }
  if (view === 'distance')
    return byValue(models, scene.distances ?? [], 'distance to the other surface, ‰ of the diagonal', true);
  if (view === 'size') {
    const sizes = models.map((model) => (isMesh || model.cells ? sizesOf(model, scene.unit) : undefined));
    return byValue(models, sizes, isMesh ? 'mean edge length' : "spacing, from the cell's area", false);
  }
  const dotted = ({ mesh, points }: Model): Painting | undefined =>
    view === 'samples' && (isMesh || points)
      ? { ...plain(mesh ?? scene.input?.mesh, false), dots: points ?? (mesh?.marks && mesh.positions) }
      : undefined;
  return { paintings: models.map(dotted) };
}

/** A painting for each model, and what its colours mean. A side that has nothing to say in this view shows its mesh. */
export function paint(scene: Scene, models: Model[], view: View): { paintings: Painting[]; legend?: Legend } {
  const { paintings, legend } = colored(scene, models, view);
  return { paintings: models.map(({ mesh }, side) => paintings[side] ?? plain(mesh, view !== 'surface')), legend };
}
