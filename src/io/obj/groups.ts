// The objects and groups of OBJ as regions, and its lines as creases.
import { List, sequence } from '../../core/arrays.js';
import type { Creases, Mesh, Region } from '../../mesh/mesh.js';
import { nameOf, type Partition, RegionCollector } from '../../mesh/regions/regions.js';
import { oneLine } from '../regions.js';

/** Follows the `o`, `g` and `l` statements of a file. */
export class GroupReader {
  readonly faces = new RegionCollector();
  /** Whether the file has an `o` or a `g` at all. */
  isUsed = false;
  private object = '';
  private group = '';
  private faceCount = 0;
  /** The vertex numbers of the lines' edges, counted from 1, and the name in force at each edge. */
  private readonly ends = new List(new Float64Array(0));
  private readonly edgeNames: string[] = [];

  /** Puts the faces up to number `faceCount` in the region in force. */
  reach(faceCount: number): void {
    this.faces.add(faceCount - this.faceCount);
    this.faceCount = faceCount;
  }

  /** An `o` or `g` statement. A new object ends the group. */
  enter(keyword: string, name: string): void {
    this.isUsed = true;
    if (keyword === 'o') this.object = name;
    this.group = keyword === 'o' ? '' : name.replace(/\s+/g, ' ');
    const { object, group } = this;
    const listed = group.includes(' ') || (group !== '' && group === object);
    const region: Region = {
      name: group || object,
      ...(object && { object }),
      ...(listed && { groups: group.split(' ').map((word) => ({ name: word })) }),
    };
    this.faces.enter(region.name ? region : undefined, `${object}\n${group}`);
  }

  /** An `l` statement through these vertices, counted from 1. */
  line(vertices: number[]): void {
    for (let i = 1; i < vertices.length; i++) {
      this.ends.push(vertices[i - 1]);
      this.ends.push(vertices[i]);
      this.edgeNames.push(this.group || this.object);
    }
  }

  /** The edges of the lines, and how many were skipped for a vertex that is not there. A group of lines alone names them. */
  creases(vertexCount: number, regions: readonly Region[] = []): { creases?: Creases; skipped: number } {
    const ends = this.ends.items;
    const exists = (vertex: number): boolean => vertex >= 1 && vertex <= vertexCount;
    const sound = [...this.edgeNames.keys()].filter((i) => exists(ends[2 * i]) && exists(ends[2 * i + 1]));
    const skipped = this.edgeNames.length - sound.length;
    if (sound.length === 0) return { skipped };
    const edges = new Uint32Array(2 * sound.length).map((_, i) => ends[2 * sound[i >> 1] + (i & 1)] - 1);
    const taken = new Set(['', ...regions.map(({ name }) => name)]);
    const names = [...new Set(sound.map((i) => this.edgeNames[i]))].filter((name) => !taken.has(name));
    if (names.length === 0) return { creases: { edges }, skipped };
    const numbers = new Map(names.map((name, i) => [name, i]));
    const curveOf = Int32Array.from(sound, (i) => numbers.get(this.edgeNames[i]) ?? -1);
    return { creases: { edges, curveOf, curves: names.map((name) => ({ name })) }, skipped };
  }
}

/** A backslash at the end of a line would join the next to it. */
const writable = (name: string): string => oneLine(name).replace(/\\$/, '/');
const groupName = (region: Region): string => writable(nameOf(region)).replace(/\s+/g, '_');

/** The object and the groups that stand for a region. A name with spaces would be several groups, so it is an object. */
function placeOf(region: Region): { object: string; group: string } {
  const name = writable(nameOf(region));
  const object = writable(region.object ?? '');
  if (region.groups) return { object, group: region.groups.map(groupName).join(' ') };
  if (name === object || (!object && /\s/.test(name))) return { object: name, group: '' };
  return { object, group: groupName(region) };
}

/**
 * The order in which to write the faces, and the statements that lead from one region (or -1) to the next. Each object
 * and each region is one stretch of the file; if they are so already, the faces keep their order.
 */
export function arrangeGroups(
  { regions, ofFace }: Partition,
  materials: Float64Array | undefined,
): { order: Int32Array; between: (from: number, to: number) => string } {
  const places = regions.map(placeOf);
  const objectOf = (region: number): string => places[region]?.object ?? '';
  const stretches = ofFace.filter((region, face) => face === 0 || region !== ofFace[face - 1]);
  // No statement ends an object or restores the lack of a region, so those faces come first.
  const ranks = new Map([['', 0]]);
  for (const region of stretches) if (!ranks.has(objectOf(region))) ranks.set(objectOf(region), ranks.size);
  const listed = [...new Set([-1, ...stretches])].toSorted((a, b) => ranks.get(objectOf(a))! - ranks.get(objectOf(b))!);
  const rankOf = new Int32Array(regions.length + 1);
  listed.forEach((region, rank) => (rankOf[region + 1] = rank));
  const order = sequence(ofFace.length);
  if (stretches.some((region, i) => i > 0 && rankOf[region + 1] < rankOf[stretches[i - 1] + 1]))
    order.sort(
      (a, b) => rankOf[ofFace[a] + 1] - rankOf[ofFace[b] + 1] || (materials ? materials[a] - materials[b] : 0) || a - b,
    );
  const between = (from: number, to: number): string => {
    const { object, group } = places[to];
    if (object === objectOf(from)) return `g ${group}`.trim() + '\n';
    return `o ${object}\n${group && `g ${group}\n`}`;
  };
  return { order, between };
}

/** The `l` statements of a mesh's marked edges, with each named curve as a group. */
export function creaseLines({ creases }: Mesh): string {
  if (!creases) return '';
  const { edges, curveOf, curves = [] } = creases;
  const sections = ['', ...curves.map((curve) => `g ${groupName(curve)}\n`)];
  for (let i = 0; i < edges.length / 2; i++)
    sections[(curveOf?.[i] ?? -1) + 1] += `l ${edges[2 * i] + 1} ${edges[2 * i + 1] + 1}\n`;
  return sections.join('');
}
