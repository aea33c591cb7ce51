// Carries the caller's attributes to points on a surface, and to a new mesh of it.
import { cornerValuesByChart, facesUnderCentres, type BoundMesh } from './charts.js';
import { shadePoints } from './colors.js';
import { findJumps, interpolate, isUv } from './corner-values.js';
import { toCaller } from '../frame.js';
import { dotRows, normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Mesh, PointSet } from '../mesh.js';
import { creasesAlong } from './marked-edges.js';
import { belongings, isOneRegion } from '../regions/regions.js';
import { blankPoints, type FaceNumbers, locateInSource, type SourcePoints, toSourcePoints } from './source-points.js';
import type { Surface } from '../surface.js';
import { gather } from '../weld.js';
import { residentFields } from '../../wasm/compiled.js';

function valuesAt(source: Mesh, attribute: Attribute, { faces, barycentrics }: SourcePoints): Float64Array {
  const values = new Float64Array(attribute.size * faces.length);
  for (let i = 0; i < faces.length; i++) interpolate(source, attribute, faces[i], barycentrics, i, values, i);
  return values;
}

/** The file's normals, `given`, at unit length, and the faces' where those are missing or zero. */
function completeNormals(surface: Surface, faces: FaceNumbers, given: Float64Array | undefined): Float64Array {
  const normals = gather(surface.normals, 3, faces);
  for (let i = 0; given && i < faces.length; i++)
    if (dotRows(given, i, i) > 0) for (let k = 0; k < 3; k++) normals[3 * i + k] = given[3 * i + k];
  return normalizeRows(normals);
}

/**
 * Points at the working `positions`, each on one of the surface's `faces`, as the caller gets them: with their source
 * faces, barycentrics, a normal, a colour if the mesh or its materials have any, and every other attribute.
 */
export function attributesAt(surface: Surface, faces: FaceNumbers, positions: Float64Array): PointSet {
  const { source } = surface;
  const points = toSourcePoints(surface, faces, positions);
  const attributes: Partial<Record<string, Attribute>> = {};
  for (const [name, attribute] of Object.entries(source.attributes ?? {}))
    if (!source.document || (name !== 'joints' && name !== 'morphs'))
      attributes[name] = { ...attribute, on: 'vertex', data: valuesAt(source, attribute, points) };
  attributes.normal = { on: 'vertex', size: 3, data: completeNormals(surface, faces, attributes.normal?.data) };
  if (source.materials) {
    const materials = Array.from(faces, (_, i) => source.materials?.[attributes.material?.data[i] ?? 0]);
    const colors = shadePoints(materials, attributes.uv?.data, attributes.color?.data);
    if (colors) attributes.color = { on: 'vertex', size: colors.length / faces.length, data: colors };
  }
  // A region that is the whole mesh says nothing of a point. Otherwise it is the last column of a table.
  const { region, ...others } = attributes as Record<string, Attribute>;
  if (!region || !source.regions) return { ...points, attributes: attributes as Record<string, Attribute> };
  if (isOneRegion(source)) return { ...points, attributes: others };
  return { ...points, attributes: { ...others, region }, regions: source.regions };
}

/**
 * The new mesh in the caller's coordinates, with the source's attributes and materials. An attribute without seams goes
 * on the vertices. One with seams goes on the corners, and each triangle takes all three from the side of the seam that
 * its centre is on, as it does its material. `positions` are its vertices in the caller's coordinates.
 */
export function transferAttributes(
  surface: Surface,
  overlay: BoundMesh,
  positions = toCaller(surface.frame, overlay.positions),
): Mesh {
  const { source } = surface;
  const mesh: Mesh = { positions, indices: overlay.indices, ...belongings(source) };
  if (!source.attributes && !source.creases) return mesh;
  let knownPoints: SourcePoints | undefined;
  // Resident arrays use memory that the remesher has freed.
  const points = (): SourcePoints =>
    (knownPoints ??= locateInSource(
      surface,
      overlay.faces,
      overlay.positions,
      residentFields(blankPoints(overlay.faces.length)),
    ));
  if (source.creases) mesh.creases = creasesAlong(source, source.creases, mesh, points().faces);
  if (!source.attributes) return mesh;
  let knownCentres: Int32Array | undefined;
  const centres = (): Int32Array => (knownCentres ??= overlay.centres?.() ?? facesUnderCentres(surface, overlay));

  function transfer(name: string, attribute: Attribute): Attribute {
    const { on, size, data } = attribute;
    if (on === 'face')
      return {
        ...attribute,
        data: gather(
          data,
          size,
          centres().map((f) => surface.sourceFaces[f]),
        ),
      };
    const seams = findJumps(surface, attribute);
    if (!seams.includes(1)) return { ...attribute, on: 'vertex', data: valuesAt(source, attribute, points()) };
    const chart = { attribute, seams, extrapolate: isUv(name) };
    return { ...attribute, on: 'corner', data: cornerValuesByChart(surface, overlay, centres(), chart) };
  }

  mesh.attributes = Object.fromEntries(
    Object.entries(source.attributes).map(([name, attribute]) => [name, transfer(name, attribute)]),
  );
  if (Object.hasOwn(mesh.attributes, 'normal')) normalizeRows(mesh.attributes.normal.data);
  return mesh;
}
