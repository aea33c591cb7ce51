import type { OptionTable } from '../../core/options.js';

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
