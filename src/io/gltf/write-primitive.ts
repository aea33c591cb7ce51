// A part of a mesh as the vertex attributes of one glTF primitive, within the ranges that glTF allows.
import type { GLTF } from '@gltf-transform/core';
import { normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, IntegerType, Mesh } from '../../mesh/mesh.js';
import { convertColors, toLinear } from '../convert/color.js';
import { splitSeams } from '../convert/corners.js';
import { completeNormals } from '../convert/parts.js';
import type { Warn } from '../formats.js';
import { type Pose, toLocal } from '../convert/pose.js';
import { jointSets } from './read-primitive.js';
import { attributeName, bindingOf, fromUvs, type UvBinding } from './semantics.js';
import { visitTextures } from './write-materials.js';

/** What a primitive is made for. */
export interface Target {
  pose: Pose;
  /** The primitives of the source whose place it takes. Without any, it gets every attribute. */
  templates: GLTF.IMeshPrimitive[];
  /** Its material as written, and the binding that the attribute `uv` follows. */
  material?: GLTF.IMaterial;
  base: UvBinding;
  /** The attributes that came from the source. A primitive takes back only those of them that it had. */
  fromSource: ReadonlySet<string>;
}

/** A primitive in its node's coordinates. Its attributes are named by semantic, but for `morphs`. */
export type LocalPart = Mesh & { attributes: Record<string, Attribute> };

/** Rounding may carry a colour this far beyond 0 or 1, which is not worth a warning. */
const COLOR_SLACK = 1e-6;
/** Single precision may move a value by this share of its attribute's range without a warning, as it may coordinates. */
const PRECISION = 1e-5;

/** Gaps among the sets of texture coordinates are filled up to this many, which is more than any renderer reads. */
const MAX_UV_SETS = 32;

function unitNormals(data: Float64Array): Float64Array {
  const normals = normalizeRows(data.map((value) => (Number.isFinite(value) ? value : 0)));
  for (let i = 0; i < normals.length; i += 3) if (!(normals[i] || normals[i + 1] || normals[i + 2])) normals[i + 2] = 1;
  return normals;
}

function clamped(data: Float64Array, warn: Warn): Float64Array {
  if (!data.every((value) => value >= -COLOR_SLACK && value <= 1 + COLOR_SLACK))
    warn('glTF holds colours from 0 to 1, so others were clamped');
  return data.map((value) => Math.min(1, Math.max(0, value || 0)));
}

const isStorable = (value: number): boolean => Number.isFinite(Math.fround(value));

function finite(name: string, data: Float64Array, warn: Warn): Float64Array {
  if (data.every(isStorable)) return data;
  warn(`glTF holds no NaN or infinity, so those of ${name} were written as 0`);
  return data.map((value) => (isStorable(value) ? value : 0));
}

/** The attributes of `mesh` that glTF can hold. Warns of those that single precision changes visibly. */
export function storableAttributes({ attributes = {} }: Mesh, warn: Warn): Record<string, Attribute> {
  const storable = Object.entries(attributes).filter(([name, { size, data, type }]) => {
    if (/^(normal|color|uv\d*)$/.test(name)) return size <= 4;
    if (size > 4) return false;
    if (!data.every(isStorable)) {
      warn(`glTF holds no NaN or infinity, so ${name} was left out`);
      return false;
    }
    let [low, high, shift] = [Infinity, -Infinity, 0];
    for (const value of data) {
      low = Math.min(low, value);
      high = Math.max(high, value);
      shift = Math.max(shift, Math.abs(Math.fround(value) - value));
    }
    if (shift > (type ? 0 : PRECISION * (high - low || Math.min(Math.abs(high), 1 / PRECISION))))
      warn(
        `glTF holds single precision, which changes ${name} by up to ${shift.toPrecision(2)}; PLY keeps every digit`,
      );
    return true;
  });
  return Object.fromEntries(storable);
}

/** The semantic under which an attribute is written where no template says. */
function defaultSemantic(name: string, { size }: Attribute, base: UvBinding): string {
  if (name === 'normal' && size === 3) return 'NORMAL';
  if (name === 'color' && size >= 3) return 'COLOR_0';
  if (/^uv\d*$/.test(name) && size === 2) return `TEXCOORD_${name === 'uv' ? base.set : Number(name.slice(2))}`;
  return `_${name.replace(/^_(?=.)/, '').toUpperCase()}`;
}

/** The semantic of each attribute that the primitive gets, by the attribute's name. */
function chooseSemantics(attributes: Record<string, Attribute>, target: Target, warn: Warn): Map<string, string> {
  const { templates, base, fromSource } = target;
  const semantics = new Map<string, string>();
  for (const semantic of templates.flatMap((template) => Object.keys(template.attributes))) {
    const name = attributeName(semantic, base);
    if (name && Object.hasOwn(attributes, name)) semantics.set(name, semantic);
  }
  for (const [name, attribute] of Object.entries(attributes)) {
    if (semantics.has(name) || (templates.length > 0 && fromSource.has(name))) continue;
    if (attribute.blend === 'joints' || (name === 'morphs' && fromSource.has(name))) continue;
    const semantic = defaultSemantic(name, attribute, base);
    if (![...semantics.values()].includes(semantic)) semantics.set(name, semantic);
    else if (!fromSource.has(name)) warn(`left out, since glTF cannot hold it: ${name}`);
  }
  return semantics;
}

function toStored(name: string, semantic: string, attribute: Attribute, base: UvBinding, warn: Warn): Float64Array {
  const { size, data } = attribute;
  if (semantic === 'NORMAL') return unitNormals(data);
  if (semantic === 'COLOR_0') return convertColors(clamped(data, warn), size, toLinear);
  if (semantic.startsWith('COLOR')) return clamped(data, warn);
  return finite(
    name,
    semantic.startsWith('TEXCOORD') ? fromUvs(data, name === 'uv' ? base.transform : {}) : data,
    warn,
  );
}

/** The heaviest `sets` times four joints of each vertex, with weights that sum to 1. Joints beyond `count` are left out. */
function trimJoints({ size, data }: Attribute, sets: number, count: number): Attribute {
  const rows = new Float64Array((data.length / size) * 8 * sets);
  for (let from = 0, to = 0; from < data.length; from += size, to += 8 * sets) {
    let [at, sum] = [to, 0];
    for (let i = from; i < from + size && at < to + 8 * sets; i += 2) {
      if (!(data[i + 1] > 0 && data[i] < count)) continue;
      rows[at++] = data[i];
      sum += rows[at++] = data[i + 1];
    }
    for (let i = to + 1; i < at; i += 2) rows[i] /= sum;
    rows[to + 1] ||= 1;
  }
  return { on: 'vertex', size: 8 * sets, data: rows };
}

/** Some of each row's numbers, as an attribute: `size` of them, from `offset` on and `step` apart. */
export function columns(rows: Attribute, offset: number, size: number, step = 1, type?: IntegerType): Attribute {
  const data = new Float64Array((rows.data.length / rows.size) * size);
  for (let i = 0; i < data.length; i++)
    data[i] = rows.data[rows.size * Math.floor(i / size) + offset + step * (i % size)];
  return { on: 'vertex', size, data, type };
}

/** Gives `part` MikkTSpace tangents, which normal maps are baked against. Vertices split where their corners disagree. */
async function withTangents(part: LocalPart, uvs: Attribute): Promise<LocalPart> {
  const { MeshoptTangents } = await import('meshoptimizer/tangents');
  await MeshoptTangents.ready;
  const [positions, normals, coordinates] = [part.positions, part.attributes.NORMAL.data, uvs.data].map(
    (values) => new Float32Array(values),
  );
  const data = new Float64Array(
    MeshoptTangents.generateTangents(part.indices, positions, 3, normals, 3, coordinates, 2, ['Compatible']),
  );
  for (let at = 0; at < data.length; at += 4) {
    if (!(Math.abs(data[at] ** 2 + data[at + 1] ** 2 + data[at + 2] ** 2 - 1) < 1e-4)) data.set([1, 0, 0], at);
    // In glTF v runs down the picture, and the bitangent points up.
    data[at + 3] = data[at + 3] < 0 ? 1 : -1;
  }
  return splitSeams({
    ...part,
    attributes: { ...part.attributes, TANGENT: { on: 'corner', size: 4, data } },
  }) as LocalPart;
}

/** `part`, which is in the world and is used up, as a primitive of its node. */
export async function toPrimitive(part: Mesh, target: Target, warn: Warn): Promise<LocalPart> {
  const { pose, templates, material = {}, base } = target;
  const given = part.attributes ?? {};
  const semantics = chooseSemantics(given, target, warn);
  const sets = given.joints?.blend ? templates.reduce((most, template) => Math.max(most, jointSets(template)), 0) : 0;
  const hasMorphs = pose.morphs.stride > 0 && given.morphs?.size >= pose.morphs.count * pose.morphs.stride;
  const needed = [...semantics.keys(), ...(sets > 0 ? ['joints'] : []), ...(hasMorphs ? ['morphs'] : [])];
  const split = splitSeams(
    completeNormals({ ...part, attributes: Object.fromEntries(needed.map((name) => [name, given[name]])) }),
  );
  const own = split.attributes!;
  if (sets > 0) own.joints = trimJoints(own.joints, sets, pose.joints?.length ?? Infinity);
  toLocal(split, pose);

  const attributes: Record<string, Attribute> = hasMorphs
    ? { morphs: { ...own.morphs, data: finite('morphs', own.morphs.data, warn) } }
    : {};
  for (const [name, semantic] of semantics)
    attributes[semantic] = { ...own[name], data: toStored(name, semantic, own[name], base, warn) };
  for (let set = 0; set < sets; set++) {
    attributes[`JOINTS_${set}`] = columns(own.joints, 8 * set, 4, 2, 'uint16');
    attributes[`WEIGHTS_${set}`] = columns(own.joints, 8 * set + 1, 4, 2);
  }
  // The sets of texture coordinates must be numbered without a gap, and include all that the material reads.
  const uvSets = Object.keys(attributes)
    .flatMap((semantic) => /^TEXCOORD_(\d+)$/.exec(semantic)?.[1] ?? [])
    .map(Number);
  visitTextures(material, (info) => uvSets.push(bindingOf(info).set));
  for (let set = Math.min(MAX_UV_SETS - 1, Math.max(-1, ...uvSets)); set >= 0; set--)
    attributes[`TEXCOORD_${set}`] ??= {
      on: 'vertex',
      size: 2,
      data: new Float64Array((split.positions.length / 3) * 2),
    };

  const local = { positions: split.positions, indices: split.indices, attributes };
  const hadTangents = templates.some((template) => template.attributes.TANGENT !== undefined);
  const uvs = attributes[`TEXCOORD_${bindingOf(material.normalTexture).set}`] as Attribute | undefined;
  const wantsTangents = hadTangents || (templates.length === 0 && material.normalTexture);
  return wantsTangents && uvs && attributes.NORMAL && local.indices.length > 0 ? withTangents(local, uvs) : local;
}
