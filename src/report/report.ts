// A report as plain data. page.ts writes it as HTML.
import type { Picture } from '../mesh/mesh.js';
import type { Chart } from './charts/chart.js';
import type { Scene } from './scenes/scene.js';
import type { Table } from './tables/table.js';

/** The parts of a section are shown in the order of this list. All text is plain. */
export interface Section {
  title: string;
  text?: string;
  /** Whether only the title shows at first. By default it is open. */
  folded?: boolean;
  /** What the viewer offers: results of one input, or with none. Verdicts on them come first, and fold the tables and charts. */
  scenes?: readonly Scene[];
  warnings?: readonly string[];
  facts?: readonly (readonly [label: string, value: string | number])[];
  tables?: readonly Table[];
  /** Pixels, or the text of an SVG file. */
  pictures?: readonly { caption: string; picture: Picture | string }[];
  charts?: readonly Chart[];
}

/** What an HTML report shows. */
export interface Report {
  title: string;
  text?: string;
  sections: readonly Section[];
}
