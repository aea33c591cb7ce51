import { counted, significant } from '../../core/numerals.js';
import type { Analysis } from '../../analyze/analysis.js';

/** A `length` is in d_max, and is shown in the domain's units too. */
type Row = readonly [label: string, value: string | undefined, remark?: string, length?: number | null];

const LEVELS = '▁▂▃▄▅▆▇█';
/** In characters: the most for the sketch of a curve, and the room for labels and for values. */
const SKETCH_WIDTH = 48;
const LABEL_WIDTH = 18;
const VALUE_WIDTH = 7;

/** Undefined stays so, and leaves its row out. */
const fixed = (value: number | null | undefined, digits = 3): string | undefined =>
  value === null ? 'none' : value?.toFixed(digits);
const percent = (value?: number): string | undefined => (value === undefined ? undefined : `${value.toFixed(1)}%`);

/** A curve as a line of bars, from 0 to its largest value or to 2. */
function sketch(values: Float64Array, room: number): string {
  const width = Math.max(1, Math.min(SKETCH_WIDTH, room, values.length));
  const means = Array.from({ length: width }, (_, k) => {
    const part = values.subarray(
      Math.floor((k * values.length) / width),
      Math.floor(((k + 1) * values.length) / width),
    );
    return part.reduce((sum, value) => sum + value) / part.length;
  });
  const top = Math.max(2, ...means.filter(Number.isFinite));
  return means.map((mean) => LEVELS[Math.round(((LEVELS.length - 1) * mean) / top)] ?? ' ').join('');
}

function meanOver({ r }: Analysis, values: Float64Array, from: number, to: number): number | null {
  const chosen = values.filter((value, k) => r[k] >= from && r[k] <= to && Number.isFinite(value));
  return chosen.length > 0 ? chosen.reduce((sum, value) => sum + value) / chosen.length : null;
}

function spacingRows({
  nearestMin,
  nearestAvg,
  coverage,
  beta,
  capacitySpread,
  capacity,
  valencePercents,
}: Analysis): Row[] {
  const valences = valencePercents?.length ? [5, 6, 7].map((k) => valencePercents[k] ?? 0) : undefined;
  return [
    ['least spacing', fixed(nearestMin), 'a hexagonal lattice has 1', nearestMin],
    ['mean spacing', fixed(nearestAvg), '', nearestAvg],
    ['coverage radius', fixed(coverage), 'the farthest from any point', coverage],
    ['beta', fixed(beta), 'coverage over least spacing; ≤ 1 if maximal'],
    [
      'capacity spread',
      percent(capacitySpread && 100 * capacitySpread),
      `at most ${percent(capacity && 100 * capacity)}`,
    ],
    ['valence 6', percent(valences?.[1]), `5: ${percent(valences?.[0])}, 7: ${percent(valences?.[2])}`],
  ];
}

function curveRows(analysis: Analysis): Row[] {
  const { r, pcf, irregularity, peak, valley, crest } = analysis;
  const at = (values: Float64Array, place: number | null): string | undefined =>
    place === null ? undefined : values[r.indexOf(place)].toFixed(2);
  const end = Math.min(4, r[r.length - 1]);
  return [
    ['peak', fixed(peak, 2), peak === null ? undefined : `the pair correlation is ${at(pcf, peak)} there`, peak],
    [
      'valley',
      fixed(valley, 2),
      valley === null ? undefined : `the irregularity is ${at(irregularity, valley)} there`,
      valley,
    ],
    [
      'crest',
      fixed(crest, 2),
      crest === null ? undefined : `the irregularity is ${at(irregularity, crest)} there`,
      crest,
    ],
    ['mean correlation', fixed(meanOver(analysis, pcf, 1, end)), `over r from 1 to ${end}; white noise has 1`],
    ['mean irregularity', fixed(meanOver(analysis, irregularity, 1, end)), 'white noise has 1, a lattice 0'],
  ];
}

function planeRows({ bondOrder, nyquist, oscillation, zonePlate }: Analysis): Row[] {
  return [
    ['bond order', fixed(bondOrder), 'a hexagonal lattice has 1, white noise 0.36'],
    ['Nyquist frequency', fixed(nyquist), 'the higher, the less noise in smooth signals'],
    ['oscillation', fixed(oscillation), 'the lower, the less aliasing'],
    ['zone-plate error', fixed(zonePlate?.error)],
  ];
}

/** The summary for a terminal of `width` columns. A remark that does not fit its line goes on the next. */
export function analysisText(name: string, analysis: Analysis, width = Infinity): string {
  const { count, dMax, metric, sigma, adaptive, r, pcf, irregularity } = analysis;
  const figureOf = ([label, value = '', , length]: Row): string => {
    // With sizing, d_max differs from place to place, so a figure in it is no one length.
    const inUnits = typeof length === 'number' && !adaptive ? ` (${significant(length * dMax)})` : '';
    return `${label.padEnd(LABEL_WIDTH)}${value.padStart(VALUE_WIDTH)}${inUnits}`;
  };
  const table = (all: Row[]): string => {
    const rows = all.filter(([, value]) => value);
    const figures = rows.map(figureOf);
    const room = Math.max(...figures.map(({ length }) => length));
    const lines = rows.map(([, , remark = ''], i) => {
      const line = `${figures[i].padEnd(room)}  ${remark}`.trimEnd();
      return line.length <= width || !remark ? line : `${figures[i]}\n  ${remark}`;
    });
    return lines.join('\n');
  };
  const curve = (label: string, values: Float64Array): string => {
    const [start, end] = [`${label.padEnd(LABEL_WIDTH)}${r[0]} `, ` ${r.at(-1)}`];
    return start + sketch(values, width - start.length - end.length) + end;
  };
  const unit = adaptive ? 'the d_max of each place' : "d_max (and in the file's units)";
  return [
    `${name}: ${counted(count, 'point')}, d_max ${Number(dMax.toPrecision(6))}\n` +
      `Distances are ${metric === 'geodesic' ? metric : 'Euclidean'}, in ${unit}; sigma is ${sigma}.`,
    table(spacingRows(analysis)),
    [curve('pair correlation', pcf), curve('irregularity', irregularity), table(curveRows(analysis))].join('\n'),
    table(planeRows(analysis)),
  ]
    .filter(Boolean)
    .join('\n\n');
}
