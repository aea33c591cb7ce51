// What `voronoi` and `delaunay` have in common: points on a domain go in, and a mesh or a drawing comes out.
import { naming, UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { readPointsFor } from '../files/point-files.js';
import { checkOutput } from '../files/output.js';
import { extensionOf } from '../files/paths.js';
import { TESSELLATION_FORMATS, writeTessellation } from '../files/tessellation-files.js';
import { WRITE_OPTIONS, type WriteOptions } from '../io/formats.js';
import type { PointSet } from '../mesh/mesh.js';
import { describeRepairs } from '../mesh/prepare.js';
import type { Delaunay } from '../voronoi/tessellate/delaunay.js';
import { TESSELLATION_OPTIONS, type TessellationOptions } from '../voronoi/tessellate/tessellation.js';
import type { Voronoi } from '../voronoi/tessellate/voronoi.js';
import type { Invocation } from './command.js';
import { DOMAIN_OPTIONS, domainArgument, type DomainOptions } from './domain-argument.js';
import { checkReport } from './report-option.js';
import { OUTPUT_OPTIONS, type OutputOptions, REPORT_OPTIONS, type ReportOptions } from './shared-options.js';

/** The values of the flags that `voronoi` and `delaunay` share. */
export type TessellationFlags = TessellationOptions &
  DomainOptions &
  Partial<OutputOptions> &
  WriteOptions &
  ReportOptions & { on: string };

/** The definitions of `TessellationFlags`. */
export const TESSELLATION_FLAGS = {
  on: { kind: 'text', value: 'DOMAIN', summary: 'where the points lie: a mesh, a picture or "box"' },
  ...OUTPUT_OPTIONS,
  ...TESSELLATION_OPTIONS,
  ...DOMAIN_OPTIONS,
  ...WRITE_OPTIONS,
  ...REPORT_OPTIONS,
} as const;

type Domain = Awaited<ReturnType<typeof domainArgument>>;

/** Reads the points and their domain, calls `make`, passes its warnings on, and writes the output if one is named. */
export async function runTessellation<Result extends Voronoi | Delaunay>(
  invocation: Invocation<TessellationFlags>,
  make: (points: PointSet, domain: Domain, options: TessellationOptions) => Result,
): Promise<{ points: PointSet; domain: Domain; result: Result }> {
  const { operands, options, watch, note } = invocation;
  const [file] = operands;
  const { on, output, force, ascii } = options;
  const extensions = TESSELLATION_FORMATS.map((format) => `.${format}`);
  if (output) checkOutput(output, { inputs: [file, on], force, extensions });
  checkReport(invocation);
  const domain = await domainArgument(on, invocation);
  if (output && extensionOf(output) === 'svg' && 'indices' in domain)
    throw new UsageError('SVG shows a rectangle or a picture; for a surface, choose a mesh format such as .ply');
  const points = await readPointsFor(file, domain, note);
  const settings = { ...pickOptions(TESSELLATION_OPTIONS, options), ...watch };
  const result = naming(`${file} on ${on}`, () => make(points, domain, settings));
  const repaired = result.repairs && describeRepairs(result.repairs);
  if (repaired) note(`${on}: ${repaired}`);
  for (const warning of result.warnings) note(`${file}: ${warning}`);
  if (output) await writeTessellation(output, result, domain, { ascii, onWarning: note });
  return { points, domain, result };
}
