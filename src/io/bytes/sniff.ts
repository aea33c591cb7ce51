// Tells from its first bytes what a file is, whatever it is called.
import { DataError } from '../../core/errors.js';
import type { MeshFormat } from '../formats.js';
import { OFF_KEYWORD } from '../off.js';
import { fitsBinaryStl } from '../stl/read.js';
import { narrowed, startsWith, viewOf } from './text.js';

const CONVERT = 'export it as OBJ, PLY, STL or GLB';

/** What people have in hand by mistake, by how it starts. */
const STRANGERS: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the data; run "git lfs pull", or download the raw file'],
  [/^(\/annex\/objects\/|\.\.\/.*\/annex\/objects\/)/, 'a git-annex pointer, not the data; run "git annex get"'],
  [/^(?=<)[^]*?<(!doctype html|html|head|body)/i, 'a web page, not the data; download the raw file'],
  [
    /^(40[34]:? (not found|forbidden)|not found\s*$)/i,
    "a web server's error message, not the data; download the file again",
  ],
  [/^<[?a-z]/i, "XML other than VTK's, which is not read"],
  [/^DRACO/, `Draco compression, which is not supported; decode it and ${CONVERT}`],
  [/^Kaydara FBX/, `FBX, which is not read; ${CONVERT}`],
  [/^BLENDER/, `a Blender project; ${CONVERT}`],
  [/^ISO-10303/, `a STEP model, not a mesh; ${CONVERT}`],
  [/^%PDF/, 'a PDF document'],
  [/^\{\\rtf/, 'rich text (RTF); save it as plain text'],
];

const BINARY_STRANGERS: [string, string][] = [
  ['PK\x03\x04', 'a zip archive or a workbook; unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Office document; save the sheet as CSV'],
  ['7z\xbc\xaf', 'a 7-Zip archive; unpack it'],
  ['Rar!\x1a', 'a RAR archive; unpack it'],
  ['\xfd7zXZ', 'compressed with xz; unpack it'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard; unpack it'],
];

const VTK_XML = /^(?=<)[^]*?<VTKFile\b([^>]*"PolyData")?/;

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...narrowed(bytes.subarray(0, 4096))).trimStart();

/** Throws a `DataError` if the file is empty, or is something else that is often saved by mistake. */
export function refuseStrangers(bytes: Uint8Array): void {
  if (fitsBinaryStl(bytes)) return;
  const head = headOf(bytes);
  if (VTK_XML.test(head)) return;
  if (head === '' && bytes.length <= 4096) throw new DataError('the file is empty');
  const stranger =
    BINARY_STRANGERS.find(([prefix]) => startsWith(bytes, prefix)) ?? STRANGERS.find(([pattern]) => pattern.test(head));
  if (stranger) throw new DataError(`this is ${stranger[1]}`);
}

/** A binary Medit file starts with three words of either byte order: 1, a version up to 4, and the keyword 3. */
function isMeshb(bytes: Uint8Array): boolean {
  if (bytes.length < 12) return false;
  const [one, version, keyword] = [0, 4, 8].map((at) => viewOf(bytes).getUint32(at, bytes[0] === 1));
  return one === 1 && version >= 1 && version <= 4 && keyword === 3;
}

/** The mesh format that the content shows, if it shows one. */
export function sniffMeshFormat(bytes: Uint8Array): MeshFormat | undefined {
  if (startsWith(bytes, 'glTF')) return 'glb';
  const head = headOf(bytes);
  if (/^ply[ \t]*[\r\n]/i.test(head)) return 'ply';
  if (fitsBinaryStl(bytes) || /^solid\b[^]*\bfacet\s+normal/i.test(head)) return 'stl';
  if (/^\$(MeshFormat|Comments)\s/.test(head)) return 'msh';
  if (/^#\s*vtk DataFile/i.test(head)) return 'vtk';
  const xml = VTK_XML.exec(head);
  if (xml) return xml[1] ? 'vtp' : 'vtu';
  if (isMeshb(bytes)) return 'meshb';
  const uncommented = head.replace(/^(#.*\s+)+/, '');
  if (/^MeshVersionFormatted\s/i.test(uncommented)) return 'mesh';
  if (OFF_KEYWORD.test(uncommented)) return 'off';
  if (/^\{\s*"(asset|accessors|scenes?|extensions(Used|Required))"/.test(head)) return 'gltf';
  return /^(v[ \t]+[-+.\d]+[-+.\de]*[ \t]|mtllib )/m.test(head) ? 'obj' : undefined;
}
