// Regions are the named parts of a surface: STL solids, OBJ groups, glTF nodes, Gmsh's physical groups.
import { List } from '../../core/arrays.js';
import type { Attribute, Mesh, Region } from '../mesh.js';
import { backOf, backSide, WALL } from './wall-sides.js';

/** Collects a file's regions while its faces are read. Stretches with the same key are one region. */
export class RegionCollector {
  private readonly regions: Region[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly ofFace = new List(new Float64Array(0));
  private current: { region: Region; key: string } | undefined;
  /** The index of the current region, or NaN until it has a face. */
  private index = -1;

  /** The faces from here on are in `region`, or in none. A region without a face is not listed. */
  enter(region: Region | undefined, key = region?.name ?? ''): void {
    this.current = region && { region, key };
    this.index = region ? (this.numbers.get(key) ?? NaN) : -1;
  }

  /** Adds `count` faces (1 by default) to the current region. */
  add(count = 1): void {
    if (count > 0 && this.current && Number.isNaN(this.index)) {
      this.index = this.regions.push(this.current.region) - 1;
      this.numbers.set(this.current.key, this.index);
    }
    for (let i = 0; i < count; i++) this.ofFace.push(this.index);
  }

  /** `target`, whose faces (or polygons) are those that were added, with their regions if there are any. */
  attach<T extends Pick<Mesh, 'attributes'>>(target: T): T & Pick<Mesh, 'regions'> {
    if (this.regions.length === 0) return target;
    const region = faceLabels(this.ofFace.toArray());
    return { ...target, attributes: { ...target.attributes, region }, regions: this.regions };
  }
}

/** Whole numbers, one for each face, as an attribute. */
export const faceLabels = (data: Float64Array): Attribute => ({ on: 'face', size: 1, type: 'int32', data });

/** A mesh's faces by region. */
export interface Partition {
  /** The face attribute that it comes from. */
  attribute: string;
  /** Those that `ofFace` and `ofBack` index. */
  regions: Region[];
  /** For each face, an index into `regions`, or -1. */
  ofFace: Int32Array;
  /** The same from behind. It differs only on a wall between two solids. */
  ofBack: Int32Array;
}

/** Labels tell faces apart, rather than grouping them, if a mesh has more values than this, and one for every other face. */
const MANY_LABELS = 100;

/** Materials have boundaries of their own, and MeshLab's `flags` are bits of its own state, such as the selection. */
const NO_LABELS = ['material', backOf('material'), 'flags'];

function isIdentifier({ size, data }: Attribute): boolean {
  const enough = Math.max(MANY_LABELS, data.length / size / 2 - 1);
  const seen = new Set<number>();
  for (let i = 0; i < data.length && seen.size <= enough; i++) seen.add(data[i]);
  return seen.size > enough;
}

/** The names of the face attributes whose boundaries are kept: `region`, and integers other than a face's own number. */
export function labelNames({ attributes = {}, regions }: Pick<Mesh, 'attributes' | 'regions'>): string[] {
  return Object.keys(attributes).filter((name) => {
    const attribute = attributes[name];
    if (attribute.on !== 'face' || NO_LABELS.includes(name)) return false;
    return (name === 'region' && regions !== undefined) || (attribute.type !== undefined && !isIdentifier(attribute));
  });
}

/** The name of a region, or one made of its number. */
export const nameOf = ({ name, tag }: Region): string => name || `region_${tag ?? 0}`;

/** The regions that one face attribute makes. A label's values become regions with names such as `patch_3`. */
function partitionBy(mesh: Mesh, attribute: string): Partition {
  const sides = [mesh.attributes![attribute].data, backSide(mesh, attribute).data];
  const materials =
    attribute === 'material' ? mesh.materials?.map(({ name }, i) => ({ name: name || `material_${i}` })) : undefined;
  const listed: Region[] | undefined = attribute === 'region' ? mesh.regions : materials;
  const values = listed
    ? [...listed.keys()]
    : [...new Set(sides.flatMap((data) => [...new Set(data)]))].toSorted((a, b) => a - b);
  const indexOf = new Map(values.map((value, i) => [value, i]));
  const [ofFace, ofBack] = sides.map((data) => new Int32Array(data.map((value) => indexOf.get(value) ?? -1)));
  return { attribute, regions: listed ?? values.map((tag) => ({ name: `${attribute}_${tag}`, tag })), ofFace, ofBack };
}

/** Every way in which a mesh is divided: its regions, its materials, then its integer face properties. */
export function partitionsOf(mesh: Mesh): Partition[] {
  const labels = labelNames(mesh).filter(
    (name) => name !== WALL && !(mesh.attributes?.[WALL] && name.startsWith(backOf(''))),
  );
  const material = mesh.materials?.length && mesh.attributes?.material?.on === 'face' ? ['material'] : [];
  return [...labels.filter((name) => name === 'region'), ...material, ...labels.filter((name) => name !== 'region')]
    .filter((name) => mesh.attributes![name].size === 1)
    .map((name) => partitionBy(mesh, name));
}

/**
 * The division that stands for a mesh's regions where only one can: the first of `partitionsOf` with two or more parts,
 * or else the first. Undefined if there is none.
 */
export function regionsOf(mesh: Mesh): Partition | undefined {
  const partitions = partitionsOf(mesh);
  return (
    partitions.find(({ ofFace, ofBack }) => ofFace.some((index, f) => index !== ofFace[0] || index !== ofBack[f])) ??
    partitions[0]
  );
}

/**
 * 1 for each face that `name` picks: the name of a region, of a group that it is in or of a material, a label such as
 * `patch_3`, or else a region's number. Undefined if it picks none.
 */
export function facesNamed(mesh: Mesh, name: string): Uint8Array | undefined {
  const partitions = partitionsOf(mesh);
  const byName = (region: Region): boolean => nameOf(region) === name || region.object === name;
  const byNumber = ({ tag }: Region): boolean => String(tag) === name;
  for (const matches of [byName, byNumber]) {
    for (const { regions, ofFace, ofBack } of partitions) {
      const picked = regions.map((region) => matches(region) || (region.groups?.some(matches) ?? false));
      // A wall between two solids is in the regions of both its sides.
      const faces = Uint8Array.from(ofFace, (index, f) => (picked[index] || picked[ofBack[f]] ? 1 : 0));
      if (faces.includes(1)) return faces;
    }
  }
  return undefined;
}

/** Whether the mesh has just one region, with every face in it. Its name is then only the model's title. */
export function isOneRegion({ regions, attributes }: Pick<Mesh, 'regions' | 'attributes'>): boolean {
  return regions?.length === 1 && (attributes?.region?.data.every((index) => index === 0) ?? false);
}

/** What a new mesh of the same surface takes over as it is: the materials, the list of regions and the document. */
export function belongings({ materials, regions, document }: Mesh): Pick<Mesh, 'materials' | 'regions' | 'document'> {
  return { ...(materials && { materials }), ...(regions && { regions }), ...(document && { document }) };
}
