// The sections of the reports on meshes and on points.
import type { Analysis } from '../analyze/analysis.js';
import { analyze } from '../analyze/analyze.js';
import { DataError, UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import type { DomainLike } from '../domain/open.js';
import { isPicture } from '../domain/picture.js';
import type { Mesh, PointSet } from '../mesh/mesh.js';
import { weld } from '../mesh/weld.js';
import type { Samples } from '../sample/sample.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import { analysisCharts, zonePlateChart } from './charts/analysis-charts.js';
import { angleChart, angleShares } from './charts/angle-chart.js';
import { analysisTable, tableOf } from './layouts.js';
import { meshScene } from './scenes/mesh-scenes.js';
import type { Known } from './scenes/verdict.js';
import { pointsScene, sampleFacts } from './scenes/point-scenes.js';
import type { Section } from './report.js';

const ANALYSIS_TITLE = 'Point statistics';

/** A mesh for a report, with the figures that it already has. */
export interface MeasuredMesh extends Known {
  name: string;
  mesh: Mesh;
  figures: NonNullable<Known['figures']>;
}

/**
 * The verdict on each mesh, the viewer, and the table and angles. Those without faces are in the table only. `unmet` is
 * for results that do not list their own.
 */
export function meshSection(results: readonly MeasuredMesh[], input?: Mesh, unmet?: string[]): Section {
  const meshes = results.filter(({ mesh }) => mesh.indices.length > 0);
  const compared = [...(input ? [{ name: 'input', mesh: input }] : []), ...meshes];
  return {
    title: meshes.length > 0 ? 'Verdict' : 'Triangles',
    scenes: meshes.map((result) => meshScene(result.name, result.mesh, input, { unmet, ...result })),
    tables: [tableOf('remeshing', results)],
    charts:
      meshes.length > 0 ? [angleChart(compared.map(({ name, mesh }) => ({ name, shares: angleShares(mesh) })))] : [],
  };
}

/** The table and charts of an analysis. */
export function analysisSection(name: string, analysis: Analysis): Section {
  const { warnings, zonePlate } = analysis;
  const charts = [...analysisCharts([{ name, analysis }]), ...(zonePlate ? [zonePlateChart(zonePlate)] : [])];
  return { title: ANALYSIS_TITLE, warnings, tables: [analysisTable(name, analysis)], charts };
}

/** Points in the viewer, and a picture that they lie on. */
export function pointsSection(
  name: string,
  domain: DomainLike,
  points: PointSet & Partial<Samples>,
  warnings?: readonly string[],
): Section {
  const pictures = isPicture(domain) ? [{ caption: 'Input', picture: domain }] : [];
  return {
    title: 'Points',
    warnings,
    facts: sampleFacts(points),
    scenes: [pointsScene(name, domain, points)],
    pictures,
  };
}

/** Analyses points for a command that did not ask for it, so the section is folded. Where that is refused, the section says why. */
export function spacingSection(
  name: string,
  domain: DomainLike,
  points: PointSet,
  sizing: SizingOptions = {},
): Section {
  try {
    return { ...analysisSection(name, analyze(points, domain, pickOptions(SIZING_OPTIONS, sizing))), folded: true };
  } catch (error) {
    if (!(error instanceof DataError || error instanceof UsageError)) throw error;
    return { title: ANALYSIS_TITLE, folded: true, text: `Not measured: ${error.message}.` };
  }
}

/** The distinct vertices of a mesh. */
export const verticesOf = (mesh: Mesh): PointSet => ({ dim: 3, positions: weld(mesh).positions });
