import type { OptionTable } from '../../core/options.js';

/** Taken by every function that repairs a mesh. */
export interface WeldOptions {
  /**
   * Whether vertices at the same place are merged and cracks closed; true by default. With false, the file's own
   * connectivity is trusted. A mesh whose faces share no vertex, as in STL, has none, and is welded all the same.
   */
  weld?: boolean;
}

/** For every function and command that repairs a mesh. */
export const WELD_OPTIONS = {
  weld: { kind: 'flag', default: true, summary: "trust the file's connectivity, so that deliberate cracks stay open" },
} as const satisfies OptionTable;

/** The options of `repair`. */
export interface RepairOptions extends WeldOptions {
  /**
   * With `cut`, the default, the result is a manifold: sheets that meet at a junction get vertices of their own, and
   * solids that touch stay apart. With `join` they share their vertices, and a wall between two solids is one sheet.
   */
  junctions?: 'cut' | 'join';
}

/** The options of `repair`. */
export const REPAIR_OPTIONS = {
  ...WELD_OPTIONS,
  junctions: {
    kind: 'choice',
    words: ['cut', 'join'],
    default: 'cut',
    summary: 'cut sheets and touching solids apart into manifolds, or join them, as solvers need',
  },
} as const satisfies OptionTable;
