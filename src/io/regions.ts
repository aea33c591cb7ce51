// Brings a mesh's regions and walls into the form that a format can hold.
import type { Mesh, PointSet, Region } from '../mesh/mesh.js';
import { faceLabels, isOneRegion, nameOf, type Partition, regionsOf } from '../mesh/regions/regions.js';
import { backOf, doubleWalls, WALL, wallFaces } from '../mesh/regions/wall-sides.js';
import type { MeshFormat, MeshWriteOptions, Warn } from './formats.js';

/** For advice: formats that hold the names of regions. */
export const REGION_FORMATS = 'MSH, VTK, PLY, OBJ and glTF';

const LARGEST_NUMBER = 2 ** 31 - 1;

/** A distinct number for each region: its own if that is `least` or more, or else the lowest free one from 1 on. */
export function regionNumbers(regions: readonly Region[], least = -LARGEST_NUMBER): number[] {
  const taken = new Set<number>();
  const own = regions.map(({ tag = NaN }) =>
    Number.isInteger(tag) && tag >= least && tag <= LARGEST_NUMBER && !taken.has(tag) && taken.add(tag)
      ? tag
      : undefined,
  );
  let free = 0;
  return own.map((tag) => {
    if (tag !== undefined) return tag;
    do free++;
    while (taken.has(free));
    return free;
  });
}

/** The region of the faces that are in all of `groups`. */
export function overlapOf(groups: Region[]): Region {
  return groups.length === 1 ? groups[0] : { name: groups.map(nameOf).join('+'), groups };
}

/** A name that fits on one line. */
export const oneLine = (name: string): string => name.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').trim();

/** `partition` with each wall between two regions as a region of its own, which is in both. */
function withWallRegions({ attribute, regions: given, ofFace: fronts, ofBack }: Partition): Partition {
  const regions = [...given];
  const walls = new Map<number, number>();
  const ofFace = fronts.map((front, f) => {
    const back = ofBack[f];
    if (front === back || front < 0 || back < 0) return Math.max(front, back);
    const key = front * given.length + back;
    if (!walls.has(key))
      walls.set(key, regions.push(overlapOf([front, back].flatMap((i) => given[i].groups ?? given[i]))) - 1);
    return walls.get(key)!;
  });
  return { attribute, regions, ofFace, ofBack: ofFace };
}

function without(mesh: Mesh, names: string[]): Mesh {
  const kept = Object.entries(mesh.attributes ?? {}).filter(([name]) => !names.includes(name));
  return { ...mesh, attributes: Object.fromEntries(kept) };
}

/** Whether some wall is between two regions or two materials. */
function hasNamedSides(mesh: Mesh): boolean {
  return ['region', 'material'].some((name) => mesh.attributes?.[backOf(name)]) && wallFaces(mesh).length > 0;
}

/** The formats that have materials and regions side by side. */
const SCENE_FORMATS: readonly MeshFormat[] = ['obj', 'gltf', 'glb'];

/**
 * The mesh as the writer of `format` should see it. Its walls are there once or twice. For a format without materials,
 * two or more become the regions, unless there are regions already.
 */
export function arrangeRegions(source: Mesh, format: MeshFormat, { walls }: MeshWriteOptions, warn: Warn): Mesh {
  const isScene = SCENE_FORMATS.includes(format);
  const twice = walls ? walls === 'twice' : isScene && hasNamedSides(source);
  let mesh = twice ? doubleWalls(source) : source;
  const partition = regionsOf(mesh);
  const wasWalled = mesh.attributes?.[WALL] !== undefined;
  const byMaterial = partition?.attribute === 'material';
  const fromMaterials = byMaterial && !isScene && partition.regions.length > 1;
  if (partition && (fromMaterials || (wasWalled && partition.regions === mesh.regions))) {
    const { regions, ofFace } = withWallRegions(partition);
    mesh = { ...mesh, attributes: { ...mesh.attributes, region: faceLabels(new Float64Array(ofFace)) }, regions };
  } else if (wasWalled && byMaterial && hasNamedSides(mesh))
    warn('a wall that is written once has the material of one side only');
  return wasWalled ? without(mesh, [WALL, backOf('region'), backOf('material')]) : mesh;
}

/** The regions of a mesh that `arrangeRegions` gave, for a format that has one set. An integer property may stand in. */
export function regionsToWrite(mesh: Mesh): Partition | undefined {
  const partition = regionsOf(without(mesh, ['material']));
  return partition && withWallRegions(partition);
}

/** Whether `partition` holds the name of every face's material. */
export function namesMaterials({ materials = [], attributes }: Mesh, partition: Partition | undefined): boolean {
  if (!partition || !attributes?.material) return false;
  return attributes.material.data.every((index, f) => {
    const region = partition.regions[partition.ofFace[f]];
    return !materials[index] || (region?.groups ?? [region]).some((group) => group?.name === materials[index].name);
  });
}

/** The attributes that need no warning once `partition` is written: its own, a title, and materials that are only names. */
export function coveredBy(mesh: Mesh, partition: Partition | undefined): string[] {
  const areNamesOnly = mesh.materials?.every(({ color, texture }) => !color && !texture);
  return [
    ...(isOneRegion(mesh) ? ['region'] : []),
    ...(partition ? [partition.attribute, backOf(partition.attribute)] : []),
    ...(areNamesOnly && namesMaterials(mesh, partition) ? ['material'] : []),
  ];
}

/** The faces or edges of one region, or of none. */
export interface Run {
  region: Region | undefined;
  items: Int32Array;
}

/** Items grouped by their `indices` into `regions`, those in none first. No run is empty. */
export function runsByRegion(regions: readonly Region[], indices: Int32Array): Run[] {
  const ends = new Int32Array(regions.length + 2);
  for (const index of indices) ends[index + 2]++;
  for (let i = 1; i < ends.length; i++) ends[i] += ends[i - 1];
  const order = new Int32Array(indices.length);
  indices.forEach((index, item) => (order[ends[index + 1]++] = item));
  const runs = [undefined, ...regions].map((region, i) => ({
    region,
    items: order.subarray(ends[i - 1] ?? 0, ends[i]),
  }));
  return runs.filter(({ items }) => items.length > 0);
}

/** The number that stands for "in no region" beside the regions' `tags`: 0, unless a region has that. */
export function noneAmong(tags: Iterable<number | undefined>): number {
  const all = [...tags];
  return all.includes(0) ? all.reduce((least: number, tag = 0) => Math.min(least, tag), 0) - 1 : 0;
}

/** Indices into `regions` as the numbers that stand for them in a file, and those numbers by region. */
export function numbered(
  regions: readonly Region[],
  indices: ArrayLike<number>,
): { data: Float64Array; numbers: number[] } {
  const numbers = regionNumbers(regions);
  const none = noneAmong(numbers);
  return { data: Float64Array.from(indices, (index) => numbers[index] ?? none), numbers };
}

/** The inverse of `numbered`, for regions that have their `tag`. Other numbers but 0 become regions without a name. */
export function unnumbered(
  named: readonly Region[],
  values: ArrayLike<number>,
): { regions: Region[]; indices: Float64Array } {
  const regions = [...named];
  const indexOf = new Map(regions.map(({ tag }, i) => [tag, i]));
  const none = noneAmong(indexOf.keys());
  for (const tag of [...new Set(Array.from(values))].toSorted((a, b) => a - b))
    if (tag !== none && !indexOf.has(tag)) indexOf.set(tag, regions.push({ name: '', tag }) - 1);
  return { regions, indices: Float64Array.from(values, (tag) => indexOf.get(tag) ?? -1) };
}

/** A mesh's or point set's attributes with `region` as the file's numbers, and the regions with those as their tags. */
export function numberedAttributes({
  attributes,
  regions,
}: Pick<PointSet, 'attributes' | 'regions'>): Pick<PointSet, 'attributes'> & { named: Region[] } {
  if (!regions || !attributes?.region) return { attributes, named: [] };
  const { data, numbers } = numbered(regions, attributes.region.data);
  const named = regions.map(({ name }, i) => ({ name, tag: numbers[i] }));
  return { attributes: { ...attributes, region: { ...attributes.region, type: 'int32', data } }, named };
}

/** The inverse of `numberedAttributes`. Without `named` regions, `region` stays a plain label. */
export function withNamedRegions<T extends Pick<Mesh, 'attributes' | 'regions'>>(
  target: T,
  named: readonly Region[],
): T {
  const region = target.attributes?.region;
  if (named.length === 0 || !region?.type || region.size !== 1) return target;
  const { regions, indices } = unnumbered(named, region.data);
  return {
    ...target,
    attributes: { ...target.attributes, region: { ...region, type: 'int32', data: indices } },
    regions,
  };
}

/** Lines such as "region 3 outlet", for formats that have no place for names but their comments. */
export function nameComments(kind: 'region' | 'curve', named: readonly Region[]): string[] {
  return named.map(({ name, tag }) => oneLine(`${kind} ${tag} ${name}`));
}

/** The inverse of `nameComments`. */
export function namesIn(kind: 'region' | 'curve', comments: readonly string[]): Region[] {
  const names = new Map<number, string>();
  for (const comment of comments) {
    const [, found, tag, name = ''] = /^(\w+)\s+(-?\d+)(?:\s(.*))?$/.exec(comment) ?? [];
    if (found === kind) names.set(Number(tag), oneLine(name));
  }
  return Array.from(names, ([tag, name]) => ({ name, tag }));
}

/** Marked edges from a file's pairs of vertices and their numbers. Edges without a name or a number get no curve. */
export function creasesFrom(
  edges: Uint32Array,
  tags: ArrayLike<number> | undefined,
  named: readonly Region[],
): Pick<Mesh, 'creases'> {
  if (edges.length === 0) return {};
  const { regions: curves, indices } = unnumbered(named, tags ?? []);
  return { creases: tags && curves.length > 0 ? { edges, curves, curveOf: new Int32Array(indices) } : { edges } };
}

/** The inverse of `creasesFrom`. */
export function numberedCreases({ creases }: Mesh): { edges: Uint32Array; tags: Float64Array; named: Region[] } {
  const {
    edges = new Uint32Array(0),
    curves = [],
    curveOf = new Int32Array(edges.length / 2).fill(-1),
  } = creases ?? {};
  const { data: tags, numbers } = numbered(curves, curveOf);
  return { edges, tags, named: curves.map(({ name }, i) => ({ name, tag: numbers[i] })) };
}

/** Warns of a mesh's regions, for a `format` that cannot hold them. Returns the attributes that need no other warning. */
export function warnOfRegions(format: string, mesh: Mesh, advice: string, warn: Warn): string[] {
  if (!mesh.regions || !mesh.attributes?.region) return [];
  if (!isOneRegion(mesh)) {
    const names = mesh.regions.slice(0, 5).map((region) => oneLine(nameOf(region)));
    const listed = `${names.join(', ')}${mesh.regions.length > names.length ? '...' : ''}`;
    warn(`left out, since ${format} cannot hold them: the regions ${listed} (${advice})`);
  }
  return ['region', ...coveredBy(mesh, regionsToWrite(mesh)).filter((name) => name === 'material')];
}

/** Warns of a mesh's marked edges, for a `format` that cannot hold them. */
export function warnOfCreases(format: string, { creases }: Mesh, warn: Warn): void {
  if (creases?.edges.length)
    warn(`left out, since ${format} cannot hold them: marked edges (MSH, VTK, Medit, PLY and OBJ keep them)`);
}
