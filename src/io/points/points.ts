// Bytes to point sets and back, in any format.
import { DataError } from '../../core/errors.js';
import { checkOption, type OptionTable, resolveOptions } from '../../core/options.js';
import type { PointSet } from '../../mesh/mesh.js';
import { attributeColumns, axisName, type Column, coordinateColumns, withAttributes } from '../convert/columns.js';
import { attributeIf } from '../convert/corners.js';
import {
  ignore,
  MESH_FORMATS,
  type MeshFormat,
  POINT_FORMATS,
  type PointFormat,
  type Warn,
  warnOfDropped,
  WRITE_OPTIONS,
  type WriteOptions,
} from '../formats.js';
import { parseMesh, type ParseMeshOptions } from '../meshes.js';
import { readPly } from '../ply/read.js';
import { numberRegions } from '../ply/regions.js';
import { plyChunks } from '../ply/write.js';
import { pointAttributes, toPointSet, withDimension } from './point-set.js';
import { jsonChunks, readJsonPoints } from './json.js';
import { refuseStrangers, sniffMeshFormat } from '../bytes/sniff.js';
import { csvText, neutralized } from '../table/formulas.js';
import { readTable, tableChunks } from '../table/table.js';
import { concatenate, encodeText, type FileData, narrowed, unpack } from '../bytes/text.js';
import { checkPoints } from '../validate.js';

/** The options of `parsePoints`. */
export interface ParsePointsOptions extends Omit<ParseMeshOptions, 'format'> {
  /** The format to assume if the content does not show its own. By default it is a table. */
  format?: PointFormat | MeshFormat;
  /** The dimension that the points must have. It settles which columns of a table without a header are coordinates. */
  dim?: number;
}

const PARSE_OPTIONS = {
  format: { kind: 'choice', words: [...new Set([...POINT_FORMATS, ...MESH_FORMATS])], summary: 'the file format' },
  dim: { kind: 'integer', min: 1, summary: 'coordinates per point' },
} as const satisfies OptionTable;

/** PLY always has x, y and z. A comment tells the true dimension, and further axes are properties. */
async function readPlyPoints(bytes: Uint8Array, warn: Warn): Promise<PointSet> {
  const { mesh, comments } = await readPly(bytes, undefined, warn);
  const attributes = { ...mesh.attributes };
  const stated = Number(comments.map((comment) => /^dimension ([1-9]\d*)$/.exec(comment)?.[1]).find(Boolean) ?? 3);
  let dim = Math.min(stated, 3);
  while (dim < stated && attributeIf(mesh, axisName(dim), [1], ['vertex'])) dim++;
  const { positions } = withDimension({ dim: 3, positions: mesh.positions }, dim);
  for (let axis = 3; axis < dim; axis++) {
    attributes[axisName(axis)].data.forEach((value, i) => (positions[dim * i + axis] = value));
    delete attributes[axisName(axis)];
  }
  return toPointSet(dim, positions, attributes, mesh.regions);
}

async function read(
  bytes: Uint8Array,
  { format: assumed, dim, ...others }: ParsePointsOptions,
  warn: Warn,
): Promise<PointSet> {
  const format = sniffMeshFormat(bytes) ?? assumed;
  if (format === 'ply') return readPlyPoints(narrowed(bytes), warn);
  if (format === undefined || format === 'csv' || format === 'xyz' || format === 'json') {
    const text = narrowed(bytes);
    const isJson = format === 'json' || /^\s*(\{\s*"|\[\s*[[{])/.test(String.fromCharCode(...text.subarray(0, 64)));
    return isJson ? readJsonPoints(text) : readTable(text, dim ?? (format === 'xyz' ? 3 : undefined), warn);
  }
  const { positions, attributes, regions } = await parseMesh(bytes, { ...others, format });
  return toPointSet(3, positions, attributes, regions);
}

/** Flat points in space may serve in the plane; nothing else is cut off or made up. */
function fitDimension(points: PointSet, dim: number): PointSet {
  const isFlat =
    points.dim > dim &&
    points.positions.every((value, i) => i % points.dim < dim || value === points.positions[i % points.dim]);
  if (points.dim === dim || isFlat) return withDimension(points, dim);
  throw new DataError(`the points have ${points.dim} coordinates each, but ${dim} are needed`);
}

/**
 * Reads points from a table (CSV, XYZ, and the like as people save them), JSON, PLY, or the vertices of any mesh.
 * Rejects with a `DataError` that names the line or byte and the cause.
 */
export async function parsePoints(data: FileData, options: ParsePointsOptions = {}): Promise<PointSet> {
  const checked = resolveOptions(PARSE_OPTIONS, options, ['loadResource', 'onWarning']);
  const bytes = await unpack(data);
  refuseStrangers(bytes);
  const points = checkPoints(await read(bytes, checked, checked.onWarning ?? ignore));
  if (points.positions.length === 0) throw new DataError('the file has no points');
  return fitDimension(points, checked.dim ?? points.dim);
}

function allColumns({ dim, positions, faces, barycentrics, attributes }: PointSet): Column[] {
  const leading = [
    ...coordinateColumns(positions, dim),
    ...(faces ? attributeColumns('face', 1, faces) : []),
    ...(barycentrics ? attributeColumns('barycentrics', 3, barycentrics) : []),
  ];
  return withAttributes(leading, attributes, 'vertex');
}

/** Other programs expect "x y z" or "x y z nx ny nz", and no header. Only more axes need one. */
function xyzChunks(points: PointSet, warn: Warn): Iterable<Uint8Array> {
  const { dim, positions } = points;
  const normal = dim === 3 ? attributeIf(points, 'normal', [3], ['vertex']) : undefined;
  warnOfDropped('XYZ', pointAttributes(points), [normal], warn);
  const columns = allColumns({ dim, positions, attributes: normal && { normal } });
  const header = dim > 3 ? `# ${columns.map(({ name }) => name).join(' ')}` : undefined;
  return tableChunks(columns, positions.length / dim, ' ', header);
}

/** Points of named regions end with their region's name. */
function csvChunks(points: PointSet): Iterable<Uint8Array> {
  const { dim, positions, regions = [] } = points;
  const columns = allColumns(points);
  const header = columns.map(({ name }) => neutralized(name)).join(',');
  const region = attributeIf(points, 'region', [1], ['vertex']);
  if (!region || regions.every(({ name }) => !name)) return tableChunks(columns, positions.length / dim, ',', header);
  const [none, ...names] = ['', ...regions.map(({ name }) => name)].map((name) => encodeText(csvText(name)));
  const nameAt = (row: number): Uint8Array => names[region.data[row]] ?? none;
  return tableChunks(columns, positions.length / dim, ',', `${header},region_name`, nameAt);
}

/** Like `serializePoints`, but in pieces that are made as they are asked for. */
export function encodePoints(points: PointSet, format: PointFormat, options: WriteOptions): Iterable<Uint8Array> {
  checkOption('format', { ...PARSE_OPTIONS.format, words: POINT_FORMATS }, format);
  const { ascii = false, onWarning = ignore } = resolveOptions(WRITE_OPTIONS, options, ['onWarning']);
  const { dim, positions } = checkPoints(points);
  const count = positions.length / dim;
  if (format === 'json') return jsonChunks(points);
  if (format === 'xyz') return xyzChunks(points, onWarning);
  if (format === 'csv') return csvChunks(points);
  const { attributes, comments } = numberRegions(points);
  const properties = allColumns(withDimension({ ...points, attributes }, Math.max(dim, 3)));
  const dimension = dim === 3 ? [] : [`dimension ${dim}`];
  return plyChunks([{ name: 'vertex', count, properties }], [...dimension, ...comments], ascii);
}

/** The bytes of a point file. Coordinates read back exactly. Throws a `DataError` for NaN or arrays that do not match. */
export function serializePoints(points: PointSet, format: PointFormat, options: WriteOptions = {}): Uint8Array {
  return concatenate(encodePoints(points, format, options));
}
