// What a model looks like in each view, as coloured polygons, lines and dots.
import { distanceText, grouped, significant } from '../../core/numerals.js';
import { channelsOf, levelOf, paletteOf, type Scheme, SCHEMES } from '../color-scales.js';
import { type Cells, type Look, type Model, OBTUSE, type Scene, STEPS, THIN, type Triangles } from '../scenes/scene.js';
import { cellAreas, dualCells, edgeLengths, trianglesAsCells } from './polygons.js';
import { linearScale, logScale, type Scale } from './scales.js';
import { type View, VIEWS } from './views.js';

/** How one side is coloured in one view. */
export interface Painting {
  polygons?: Cells;
  /** Red, green and blue of the polygons of one owner. */
  colorOf: (owner: number) => ArrayLike<number>;
  outlined: boolean;
  /** The colours of the corners, in place of `colorOf`. */
  look?: Look;
  /** Whether a section through the polygons is filled. */
  isSolid?: boolean;
  dots?: Int16Array;
  dotColors?: Uint8Array;
}

/** The key to a view's colours: swatches, or a scale. */
export type Legend =
  | { swatches: readonly (readonly [color: string, label: string])[] }
  | { stops: readonly string[]; ticks: readonly (readonly [place: number, label: string])[]; label: string };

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

/** The views that a scene has the data for. */
export function viewsOf({ input, result, distances }: Scene): View[] {
  const offered: Record<View, unknown> = {
    angles: result.mesh?.marks,
    wireframe: result.mesh?.marks,
    surface: result.mesh,
    colors: result.look ?? result.pointColors,
    regions: result.regions,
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
  isSolid: mesh?.isSolid,
});

/** A model as one side of the viewer shows it. */
export interface Side extends Model {
  /** The mesh under its points. */
  ground?: Triangles;
  distances?: Float32Array;
  /** What the distances are of, if not of the faces. */
  pieces?: Triangles;
  unit: number;
  /** An input that only carries points has no triangles worth judging. */
  isPassive?: boolean;
}

/** What the viewer shows of a scene's result. */
export const resultSide = ({ result, input, distances, unit }: Scene): Side => ({
  ...result,
  look: result.look && { ...result.look, textures: [...(input?.look?.textures ?? []), ...result.look.textures] },
  ground: input?.mesh,
  distances: distances?.[1],
  unit,
});

/** What the viewer shows of a scene's input, if it has one. */
export const inputSide = ({ result, input, distances, pieces, unit }: Scene): Side | undefined =>
  input && { ...input, distances: distances?.[0], pieces, unit, isPassive: !result.mesh };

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

function inOwnColors(side: Side): Painting | undefined {
  if (side.pointColors) return { ...dotted(side), dotColors: side.pointColors };
  return side.look && { ...plain(side.mesh, false), look: side.look };
}

/** The legend names no more regions than this. The pointer tells the rest. */
const MOST_LISTED_REGIONS = 16;

/** Each hue is a golden angle on from the last, so that neighbours in the list differ most. */
function regionColor(index: number): number[] {
  const hue = (210 + 137.508 * index) * (Math.PI / 180);
  return [0, 1, 2].map((k) => Math.round(175 - 22 * (index % 3) + 75 * Math.cos(hue - (2 * Math.PI * k) / 3)));
}

/** A name has the same colour on both sides. */
function byRegion(sides: Side[]): Paintings {
  const names = [...new Set(sides.flatMap(({ regions }) => regions?.names ?? []))];
  const colors = new Map(names.map((name, index) => [name, regionColor(index)]));
  const paintings = sides.map(({ mesh, regions }): Painting | undefined => {
    const colorOf = (face: number): number[] => colors.get(regions!.names[regions!.ofFace[face]]) ?? neutral;
    return regions && { ...plain(mesh, true), colorOf };
  });
  const swatches = [...colors]
    .slice(0, MOST_LISTED_REGIONS)
    .map(([name, color]) => [`rgb(${color.join()})`, name] as const);
  const rest = names.length - swatches.length;
  return {
    paintings,
    legend: { swatches: rest > 0 ? [...swatches, ['none', `and ${grouped(rest)} more`]] : swatches },
  };
}

/** Both sides on one colour scale. */
function byValue(
  sides: Side[],
  values: (Float32Array | undefined)[],
  { placeOf, ticks }: Scale,
  { scheme, label, outlined }: { scheme: Scheme; label: string; outlined: boolean },
): Paintings {
  const palette = paletteOf(scheme, 256);
  const paintings = sides.map(({ mesh, cells }, index): Painting | undefined => {
    const field = values[index];
    if (!field) return undefined;
    const colorOf = (owner: number): Uint8Array => palette.subarray(3 * levelOf(placeOf(field[owner]), 0, 1, 256));
    return { ...(cells ? { polygons: cells } : plain(mesh, false)), colorOf, outlined };
  });
  return {
    paintings,
    legend: { stops: SCHEMES[scheme], ticks: ticks.map((tick) => [placeOf(tick), significant(tick)]), label },
  };
}

/** A side's distances in the file's units. */
const lengthsOf = ({ distances, unit }: Side): Float32Array | undefined =>
  distances?.map((thousandths) => (thousandths * STEPS * unit) / 1000);

function byDistance(sides: Side[]): Paintings {
  const values = sides.map(lengthsOf);
  const scale = logScale(values.filter((field) => field !== undefined));
  const greatest = scale.ticks[scale.ticks.length - 1];
  const share = significant((100 * greatest) / (STEPS * sides[0].unit));
  const label = `distance between input and result; ${significant(greatest)} is ${share}% of the diagonal`;
  const measured = sides.map((side) => ({ ...side, mesh: side.pieces ?? side.mesh }));
  return byValue(measured, values, scale, { scheme: 'heat', label, outlined: false });
}

function bySize(sides: Side[], values: (Float32Array | undefined)[]): Paintings {
  const label = sides.at(-1)?.cells ? "spacing, from the cell's area" : 'mean edge length';
  const scale = linearScale(values.filter((field) => field !== undefined));
  return byValue(sides, values, scale, { scheme: 'viridis', label, outlined: true });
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
    case 'colors':
      return { paintings: sides.map(inOwnColors) };
    case 'regions':
      return byRegion(sides);
    case 'distance':
      return byDistance(sides);
    case 'size':
      return bySize(sides, each(sizesOf));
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

/** What there is to say of one face of a side's mesh. Empty if nothing is known. */
export function describeFace({ mesh, regions, distances, pieces, unit }: Side, face: number): string {
  if (!mesh?.angles) return '';
  const [least, greatest] = mesh.angles.subarray(2 * face, 2 * face + 2);
  const angles = [least, 18_000 - least - greatest, greatest].map(
    (angle) => `${(Math.max(0, angle) / 100).toFixed(1)}°`,
  );
  return [
    angles.join(', ') + (mesh.marks![face] & OBTUSE ? ' (obtuse)' : ''),
    regions?.names[regions.ofFace[face]],
    !pieces && distances && `distance ${distanceText(distances[face] / 1000, STEPS * unit)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
