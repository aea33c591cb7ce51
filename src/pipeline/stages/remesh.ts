import { quality } from '../../analyze/quality/quality.js';
import { DataError } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { readMesh, writeMesh } from '../../files/mesh-files.js';
import { withSampleFiles } from '../../files/sample-files.js';
import { MESH_FORMATS, type MeshFormat } from '../../io/formats.js';
import type { Mesh } from '../../mesh/mesh.js';
import { REMESH_OPTIONS, type RemeshOptions } from '../../remesh/options.js';
import { remesh, resolveRemeshOptions } from '../../remesh/remesh.js';
import { verticesOf } from '../../report/sections.js';
import type { StageKind, Work } from '../stage.js';
import {
  addFigures,
  formatOption,
  FROM_OPTION,
  type MakerOptions,
  refuseBesideFrom,
  timed,
  warningsTo,
} from './making.js';
import { adoptSizing } from './sizing.js';

type Options = RemeshOptions & MakerOptions;

const USUAL_FORMAT: MeshFormat = 'ply';

async function measured(work: Work, reference: Mesh, from: string): Promise<Mesh> {
  const mesh = await readMesh(from, warningsTo(work));
  if (mesh.indices.length === 0) throw new DataError(`${from} has points but no faces; list it under "sample"`);
  addFigures(work, quality(mesh, { reference }));
  return mesh;
}

async function made(work: Work, input: Mesh, { format = USUAL_FORMAT, ...options }: Options): Promise<Mesh> {
  const settings = await withSampleFiles({ ...work.sizing, ...options, format }, input, warningsTo(work).onWarning);
  const result = timed(work, () => remesh(input, settings));
  await writeMesh(work.output(format), result.mesh, warningsTo(work));
  // Without the polish, obtuse triangles are the method's own, and the table counts them.
  work.warnings.push(...result.warnings, ...(options.polish === false ? [] : result.unmet));
  addFigures(work, result.quality);
  return result.mesh;
}

/** The stage `remesh`. */
export const remeshStage: StageKind<Options> = {
  summary: 'remesh each input, or measure a mesh that another tool made of it',
  options: { ...REMESH_OPTIONS, from: FROM_OPTION, format: formatOption(MESH_FORMATS, USUAL_FORMAT) },
  role: 'maker',
  paths: ['from', 'start'],
  check(options) {
    if (options.from) refuseBesideFrom(options, REMESH_OPTIONS);
    else resolveRemeshOptions(pickOptions(REMESH_OPTIONS, options));
  },
  methodOf: ({ method = REMESH_OPTIONS.method.default }) => method,
  async run(work, options) {
    adoptSizing(work, options);
    const input = work.domain as Mesh;
    work.mesh = await (options.from ? measured(work, input, options.from) : made(work, input, options));
    work.points = verticesOf(work.mesh);
  },
};
