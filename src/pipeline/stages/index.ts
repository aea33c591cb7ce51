import type { StageKind } from '../stage.js';
import { analyzeStage } from './analyze.js';
import { correlationsStage } from './correlations.js';
import { remeshStage } from './remesh.js';
import { sampleStage } from './sample.js';
import { sizingStage } from './sizing.js';
import { synthesizeStage } from './synthesize.js';
import { delaunayStage, voronoiStage } from './tessellate.js';

/** The stages that jobs consist of, by their names in a pipeline file. `load` and `report` frame them. */
export const STAGES: Readonly<Record<string, StageKind<object>>> = {
  sizing: sizingStage,
  sample: sampleStage,
  remesh: remeshStage,
  synthesize: synthesizeStage,
  voronoi: voronoiStage,
  delaunay: delaunayStage,
  analyze: analyzeStage,
  correlations: correlationsStage,
};
