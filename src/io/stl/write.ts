import { crossAt, normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { nameOf, type Partition } from '../../mesh/regions/regions.js';
import { records } from '../bytes/byte-writer.js';
import { encodeText, viewOf } from '../bytes/text.js';
import { attributeIf } from '../convert/corners.js';
import { type Encoded, warnOfDropped, type WriteContext } from '../formats.js';
import { coveredBy, oneLine, regionsToWrite, runsByRegion, warnOfCreases, warnOfRegions } from '../regions.js';
import { checkRounding, roundAsWritten } from '../rounding.js';
import { losesColor, packColor } from './colors.js';
import { HEADER_BYTES, UNNAMED } from './read.js';

function unitNormal({ positions, indices }: Mesh, face: number, normal: Float64Array): void {
  crossAt(positions, indices[3 * face], indices[3 * face + 1], indices[3 * face + 2], normal);
  normalizeRows(normal);
}

function* solidChunks(mesh: Mesh, name: string, faces: Int32Array): Generator<Uint8Array> {
  const normal = new Float64Array(3);
  yield encodeText(`solid ${name}\n`);
  yield* records(faces.length, (out, i) => {
    const face = faces[i];
    unitNormal(mesh, face, normal);
    out.ascii('facet normal ');
    out.numbers(normal, 0, 3);
    out.endLine();
    out.ascii(' outer loop\n');
    for (let k = 0; k < 3; k++) {
      out.ascii('  vertex ');
      out.numbers(mesh.positions, mesh.indices[3 * face + k], 3);
      out.endLine();
    }
    out.ascii(' endloop\nendfacet\n');
  });
  yield encodeText(`endsolid ${name}\n`);
}

function* textChunks(mesh: Mesh, partition: Partition | undefined): Generator<Uint8Array> {
  const runs = runsByRegion(
    partition?.regions ?? [],
    partition?.ofFace ?? new Int32Array(mesh.indices.length / 3).fill(-1),
  );
  for (const { region, items } of runs) yield* solidChunks(mesh, region ? oneLine(nameOf(region)) : UNNAMED, items);
  if (runs.length === 0) yield* solidChunks(mesh, UNNAMED, new Int32Array(0));
}

function* binaryChunks(mesh: Mesh, color: Attribute | undefined): Generator<Uint8Array> {
  const { positions, indices } = mesh;
  const normal = new Float64Array(3);
  const header = encodeText('Binary STL written by bluemesh'.padEnd(HEADER_BYTES));
  viewOf(header).setUint32(80, indices.length / 3, true);
  yield header;
  yield* records(indices.length / 3, (out, face) => {
    unitNormal(mesh, face, normal);
    for (let k = 0; k < 3; k++) out.float32(normal[k]);
    for (let corner = 3 * face; corner < 3 * face + 3; corner++)
      for (let k = 0; k < 3; k++) out.float32(positions[3 * indices[corner] + k]);
    out.scalar('uint16', color ? packColor(color, face) : 0);
  });
}

/** Writes STL: binary in single precision with the faces' colours, or text in double precision with a solid for each region. */
export function writeStl(mesh: Mesh, { ascii, warn }: WriteContext): Encoded {
  const partition = ascii ? regionsToWrite(mesh) : undefined;
  const color = ascii ? undefined : attributeIf(mesh, 'color', [3, 4], ['face']);
  const told = ascii
    ? coveredBy(mesh, partition)
    : warnOfRegions('binary STL', mesh, 'text STL keeps them: use --ascii', warn);
  warnOfDropped('STL', mesh.attributes, [color, ...told.map((name) => mesh.attributes?.[name])], warn);
  warnOfCreases('STL', mesh, warn);
  if (ascii) return { chunks: textChunks(mesh, partition) };
  if (color && losesColor(color)) warn('STL holds 32 levels of each colour and no alpha; PLY holds 256');
  checkRounding(mesh.positions, roundAsWritten(mesh.positions, 'stl'), 'binary STL', warn);
  return { chunks: binaryChunks(mesh, color) };
}
