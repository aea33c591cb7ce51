// What a model looks like in each view, as coloured polygons, lines and dots.
import { channelsOf, levelOf, paletteOf, SCHEMES } from '../color-scales.js';
import { type Cells, type Model, OBTUSE, type Scene, THIN, type Triangles } from '../scenes/scene.js';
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
  | { swatches: readonly (readonly [color: string, label: string])[] }
  | { stops: readonly string[]; low: number; high: number; label: string };

const NEUTRAL = '#dde5ee';
const MARKS = { [THIN]: '#f5b83d', [OBTUSE]: '#e8504a' };
const MARK_LEGEND = [
  [MARKS[OBTUSE], 'obtuse: an angle above 90°'],
  [MARKS[THIN], 'thin: an angle below 30°'],
] as const;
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

/** A model as one side of the viewer shows it. */
export interface Side extends Model {
  /** The mesh under its points. */
  ground?: Triangles;
  distances?: Float32Array;
  unit: number;
  /** An input that only carries points has no triangles worth judging. */
  isPassive?: boolean;
}

export const resultSide = ({ result, input, distances, unit }: Scene): Side => ({
  ...result,
  ground: input?.mesh,
  distances: distances?.[1],
  unit,
});

export const inputSide = ({ result, input, distances, unit }: Scene): Side | undefined =>
  input && { ...input, distances: distances?.[0], unit, isPassive: !result.mesh };

/** Where a side has nothing to say in a view, it has no painting. */
interface Paintings<Each = Painting | undefined> {
  paintings: Each[];
  legend?: Legend;
}

function byValence({ cells, mesh, points }: Side): Painting | undefined {
  const polygons = cells ?? (mesh?.marks && dualCells(mesh));
  const colors = VALENCES.map(([color]) => channelsOf(color));
  const classOf = (valence: number): number => (valence === 0 ? 5 : Math.min(4, Math.max(0, valence - 4)));
  return (
    polygons && {
      polygons,
      colorOf: (owner) => colors[classOf(polygons.valences[owner])],
      outlined: true,
      dots: points,
    }
  );
}

function byMark({ mesh }: Side): Painting | undefined {
  const colors = [NEUTRAL, MARKS[THIN], MARKS[OBTUSE], MARKS[OBTUSE]].map(channelsOf);
  const marks = mesh?.marks;
  return marks && { ...plain(mesh, true), colorOf: (face) => colors[marks[face]] };
}

const dotted = ({ mesh, ground, points }: Side): Painting => ({
  ...plain(mesh ?? ground, false),
  dots: points ?? (mesh?.marks && mesh.positions),
});

/** The mean side of each triangle, or the side of the hexagonal lattice that has each cell's area. */
function sizesOf({ mesh, cells, unit }: Side): Float32Array | undefined {
  if (cells) return cellAreas(cells).map((area) => unit * Math.sqrt((2 * area) / Math.sqrt(3)));
  return mesh?.marks && edgeLengths(mesh).map((length) => unit * length);
}

/** Both sides on one colour scale, which spans all but the rarest values of each. */
function byValue(sides: Side[], values: (Float32Array | undefined)[], label: string, fromZero: boolean): Paintings {
  const sorted = values.flatMap((field) => (field ? [field.toSorted()] : []));
  const quantiles = (share: number): number[] => sorted.map((field) => field[Math.round(share * (field.length - 1))]);
  const [low, high] = [fromZero ? 0 : Math.min(...quantiles(0.005)), Math.max(...quantiles(0.995))];
  const palette = paletteOf('viridis', 256);
  const paintings = sides.map(({ mesh, cells }, index): Painting | undefined => {
    const field = values[index];
    if (!field) return undefined;
    const colorOf = (owner: number): Uint8Array => palette.subarray(3 * levelOf(field[owner], low, high, 256));
    return { polygons: cells ?? plain(mesh, false).polygons, colorOf, outlined: !fromZero };
  });
  return { paintings, legend: { stops: SCHEMES.viridis, low, high, label } };
}

function colored(sides: Side[], view: View): Paintings {
  const each = <Result>(make: (side: Side) => Result) => sides.map((side) => (side.isPassive ? undefined : make(side)));
  switch (view) {
    case 'angles':
      return { paintings: each(byMark), legend: { swatches: MARK_LEGEND } };
    case 'cells':
      return { paintings: each(byValence), legend: { swatches: VALENCES } };
    case 'samples':
      return { paintings: each(dotted) };
    case 'distance':
      return byValue(
        sides,
        each(({ distances }) => distances),
        'distance between input and result, ‰ of the diagonal',
        true,
      );
    case 'size':
      return byValue(
        sides,
        each(sizesOf),
        sides.at(-1)?.cells ? "spacing, from the cell's area" : 'mean edge length',
        false,
      );
    default:
      return { paintings: [] };
  }
}

/** A painting for each side, and what its colours mean. A side with nothing to say in this view is shown plain. */
export function paint(sides: Side[], view: View): Paintings<Painting> {
  const { paintings, legend } = colored(sides, view);
  const plainly = (side: Side): Painting => (side.mesh ? plain(side.mesh, view !== 'surface') : dotted(side));
  return { paintings: sides.map((side, index) => paintings[index] ?? plainly(side)), legend };
}
