// Regions are the named parts of a surface: STL solids, OBJ groups, glTF nodes, Gmsh's physical groups.
import { List } from '../../core/arrays.js';
import type { Attribute, Mesh, Region } from '../mesh.js';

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
  regions: Region[];
  /** For each face, an index into `regions`, or -1. */
  ofFace: Int32Array;
}

/** Labels tell faces apart, rather than grouping them, if a mesh has more values than this, and one for every other face. */
const MANY_LABELS = 100;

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
    if (attribute.on !== 'face' || name === 'material') return false;
    return (name === 'region' && regions !== undefined) || (attribute.type !== undefined && !isIdentifier(attribute));
  });
}

/** The regions that one face attribute makes. A label's values become regions with names such as `patch_3`. */
export function partitionBy(mesh: Mesh, attribute: string): Partition {
  const { data } = mesh.attributes![attribute];
  const listed =
    attribute === 'region'
      ? mesh.regions
      : attribute === 'material'
        ? mesh.materials?.map(({ name }) => ({ name }))
        : undefined;
  if (listed) return { attribute, regions: listed, ofFace: Int32Array.from(data, (i) => (listed[i] ? i : -1)) };
  const tags = [...new Set(data)].toSorted((a, b) => a - b);
  const indexOf = new Map(tags.map((tag, i) => [tag, i]));
  const regions = tags.map((tag) => ({ name: `${attribute}_${tag}`, tag }));
  return { attribute, regions, ofFace: Int32Array.from(data, (tag) => indexOf.get(tag)!) };
}

/** Every way in which a mesh is divided: its regions, its materials, then its integer face properties. */
export function partitionsOf(mesh: Mesh): Partition[] {
  const labels = labelNames(mesh).filter((name) => !/^(back_|shared_wall$)/.test(name));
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
  return partitions.find(({ ofFace }) => ofFace.some((index) => index !== ofFace[0])) ?? partitions[0];
}

/**
 * 1 for each face that `name` picks: the name of a region, of a group that it is in or of a material, a label such as
 * `patch_3`, or else a region's number. Undefined if it picks none.
 */
export function facesNamed(mesh: Mesh, name: string): Uint8Array | undefined {
  const partitions = partitionsOf(mesh);
  const byName = (region: Region): boolean => region.name === name || region.object === name;
  const byNumber = ({ tag }: Region): boolean => String(tag) === name;
  for (const matches of [byName, byNumber]) {
    for (const { attribute, regions, ofFace } of partitions) {
      const picked = regions.map((region) => matches(region) || (region.groups?.some(matches) ?? false));
      // A wall between two solids is in the regions of both its sides.
      const back = mesh.attributes?.[`back_${attribute}`]?.data;
      const isListed = attribute === 'material' || regions === mesh.regions;
      const backs = new Set(regions.flatMap(({ tag }, i) => (picked[i] ? [isListed ? i : tag] : [])));
      const faces = Uint8Array.from(ofFace, (index, f) => (picked[index] || (back && backs.has(back[f])) ? 1 : 0));
      if (faces.includes(1)) return faces;
    }
  }
  return undefined;
}

/** What a new mesh of the same surface takes over as it is: the materials, the list of regions and the document. */
export function belongings({ materials, regions, document }: Mesh): Pick<Mesh, 'materials' | 'regions' | 'document'> {
  return { ...(materials && { materials }), ...(regions && { regions }), ...(document && { document }) };
}
