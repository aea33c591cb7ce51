// What a mesh loses of its scene and its materials in another format than its own, named in one warning.
import { textureCoordinate } from '../mesh/attributes/colors.js';
import type { Material, Texture } from '../mesh/material.js';
import type { Mesh } from '../mesh/mesh.js';
import { gather } from '../mesh/weld.js';
import { printable } from './bytes/text.js';
import { attributeIf } from './convert/corners.js';
import type { MeshFormat, Warn } from './formats.js';
import { documentOf } from './gltf/document.js';

/** What a glTF file has beside the triangles that were read. */
function sceneLosses(mesh: Mesh): string[] {
  const { json, placed } = documentOf(mesh) ?? {};
  if (!json || !placed) return [];
  const { nodes = [] } = json;
  const has = {
    animations: json.animations?.length,
    skins: json.skins?.length,
    'morph targets': placed.some(({ pose }) => pose.morphs.count > 0),
    cameras: json.cameras?.length,
    'the hierarchy of nodes': nodes.some(({ children }) => children?.length),
    'other scenes': (json.scenes?.length ?? 0) > 1,
  };
  return [
    ...Object.entries(has).flatMap(([name, present]) => (present ? name : [])),
    ...Object.keys(json.extensions ?? {}),
  ];
}

/** What a material has that a format with materials cannot say. PLY has only the base colour texture. */
function materialLosses(material: Material, family: string, hasDocument: boolean): string[] {
  const { definition, untranslated = [], texture, maps = {} } = material;
  if (definition?.format === 'mtl' ? family === 'obj' : family === 'gltf' && hasDocument) return [];
  if (family === 'gltf') return [...untranslated];
  const textures = [texture, ...(family === 'obj' ? Object.values(maps) : [])].filter((map): map is Texture => !!map);
  const isSaid = ({ wrap }: Texture): boolean =>
    !wrap || wrap.every((mode) => mode === 'repeat') || (family === 'obj' && wrap.every((mode) => mode === 'clamp'));
  const losses = [...untranslated];
  if (!textures.every(isSaid)) losses.push('wrap modes');
  if (textures.some(({ nearest }) => nearest)) losses.push('texture filters');
  if (family === 'obj') return losses;
  const { emissive, specular, roughness = 1, metallic = 0, ior } = material;
  const fields = {
    emissive: emissive?.some(Boolean),
    specular: specular?.some(Boolean),
    roughness: roughness < 1,
    metallic,
    ior,
  };
  return [
    ...Object.entries(fields).flatMap(([name, present]) => (present ? name : [])),
    ...Object.keys(maps).map((name) => `the ${name} map`),
    ...losses,
  ];
}

/** `mesh` with the offsets and scales of its base colour textures applied to `uv`. */
function withPlacedUvs(mesh: Mesh): Mesh {
  const uv = attributeIf(mesh, 'uv', [2], ['vertex', 'corner']);
  const material = attributeIf(mesh, 'material', [1], ['face']);
  if (!uv || !material || !mesh.materials?.some(({ texture }) => texture?.transform)) return mesh;
  const data = (uv.on === 'vertex' ? gather(uv.data, 2, mesh.indices) : uv.data).map((value, i) => {
    const texture = mesh.materials![material.data[Math.floor(i / 6)]]?.texture;
    return texture ? textureCoordinate(texture, i % 2, value) : value;
  });
  return { ...mesh, attributes: { ...mesh.attributes, uv: { on: 'corner', size: 2, data } } };
}

/** How writers word a loss: the format, and what is lost. One that goes on to give advice stays on its own. */
const LEFT_OUT = /^left out, since (.+?) cannot hold (?:them|it): ([^;]*)$/;

/**
 * Calls `write` with as much of `mesh` as has a meaning in `format`. Then gives one warning of all that is lost: of the
 * scene, of the materials, and of whatever `write` says that it left out.
 */
export async function withinFormat<T>(
  format: MeshFormat,
  mesh: Mesh,
  warn: Warn,
  write: (mesh: Mesh, warn: Warn) => T | Promise<T>,
): Promise<T> {
  const family = format === 'glb' ? 'gltf' : format;
  const lost = new Set(family === 'gltf' ? [] : sceneLosses(mesh));
  if (family === 'gltf' || family === 'obj' || family === 'ply')
    for (const material of mesh.materials ?? [])
      for (const name of materialLosses(material, family, !!documentOf(mesh))) lost.add(printable(name));
  let portable = family === 'ply' ? withPlacedUvs(mesh) : mesh;
  if (family !== 'gltf' && documentOf(mesh) && portable.attributes) {
    const { joints: _joints, morphs: _morphs, ...attributes } = portable.attributes;
    portable = { ...portable, attributes };
  }
  let name = family === 'gltf' ? 'glTF' : format.toUpperCase();
  const result = await write(portable, (message) => {
    const [, holder, items] = LEFT_OUT.exec(message) ?? [];
    if (!items) return warn(message);
    name = holder;
    lost.add(items);
  });
  if (lost.size > 0) warn(`left out, since ${name} cannot hold them: ${[...lost].join(', ')}`);
  return result;
}
