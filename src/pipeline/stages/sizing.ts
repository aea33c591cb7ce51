import { pickOptions } from '../../core/options.js';
import { SIZING_OPTIONS, type SizingOptions } from '../../sizing/sizing.js';
import type { StageKind, Work } from '../stage.js';

/** Lays a stage's own sizing options over those in force, for it and for the stages after it. */
export function adoptSizing(work: Work, options: SizingOptions): SizingOptions {
  return (work.sizing = { ...work.sizing, ...pickOptions(SIZING_OPTIONS, options) });
}

/** The stage `sizing`. */
export const sizingStage: StageKind<SizingOptions> = {
  summary: 'what the spacing of the later stages follows',
  options: SIZING_OPTIONS,
  shorthand: 'sizing',
  role: 'setup',
  run: (work, options) => void adoptSizing(work, options),
};
