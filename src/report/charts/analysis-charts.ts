import type { Analysis, RadialProfile } from '../../analyze/analysis.js';
import type { ZonePlate } from '../../analyze/spectrum/zone-plate.js';
import { fullIntensity } from '../../domain/picture.js';
import type { Chart, HeatMap, LineChart } from './chart.js';

/** An analysis, with its name in legends. */
export interface NamedAnalysis {
  name: string;
  analysis: Analysis;
}

const DISTANCE = 'distance r / d_max';

const PROFILES = {
  spectrum: { title: 'Power spectrum', value: 'power', radius: 'frequency / √density' },
  differential: { title: 'Differential domain', value: 'density of pairs', radius: DISTANCE },
} as const;

type Mark = 'peak' | 'valley' | 'crest';
type Profile = keyof typeof PROFILES;

function planeChart(kind: Profile, { plane: { side, extent, values } }: RadialProfile, name?: string): HeatMap {
  const { title, value, radius } = PROFILES[kind];
  const edge = (extent * side) / (side - 1);
  const axis = { label: radius, domain: [-edge, edge] } as const;
  const color = { label: value, domain: [0, 3] } as const;
  return {
    kind: 'heatmap',
    title: name ? `${title}: ${name}` : title,
    x: axis,
    y: axis,
    columns: side,
    rows: side,
    values,
    color,
  };
}

function profileCharts(kind: Profile, results: readonly NamedAnalysis[]): LineChart[] {
  const profiles = results.flatMap(({ name, analysis }) => (analysis[kind] ? [{ name, ...analysis[kind] }] : []));
  if (profiles.length === 0) return [];
  const { title, value, radius } = PROFILES[kind];
  const common = { kind: 'lines', x: { label: radius } } as const;
  const series = (key: 'mean' | 'anisotropy') =>
    profiles.map((profile) => ({ name: profile.name, x: profile.radii, y: profile[key] }));
  return [
    { ...common, title: `${title}: radial mean`, y: { label: value }, series: series('mean'), guides: { y: [0, 1] } },
    { ...common, title: `${title}: anisotropy`, y: { label: 'dB' }, series: series('anisotropy') },
  ];
}

/** The curves of all results, overlaid, and then the spectrum or differential domain of up to `planes` of them. */
export function analysisCharts(results: readonly NamedAnalysis[], planes = 12): Chart[] {
  if (results.length === 0) return [];
  const only = results.length === 1 ? results[0].analysis : undefined;
  const curve = (title: string, key: 'pcf' | 'irregularity', label: string, marked: Mark[]): LineChart => {
    const marks = marked.flatMap((mark) => (only?.[mark] ? [{ mark, at: only[mark] }] : []));
    return {
      kind: 'lines',
      title: [title, ...marks.map(({ mark, at }) => `${mark} ${at.toFixed(2)}`)].join(', '),
      x: { label: DISTANCE },
      y: { label },
      series: results.map(({ name, analysis }) => ({ name, x: analysis.r, y: analysis[key] })),
      guides: { x: marks.map(({ at }) => at), y: [0, 1] },
    };
  };
  const kinds = Object.keys(PROFILES) as Profile[];
  return [
    curve('Pair correlation', 'pcf', 'g(r)', ['peak']),
    curve('Irregularity', 'irregularity', 'relative variance', ['valley', 'crest']),
    ...kinds.flatMap((kind) => profileCharts(kind, results)),
    ...results
      .slice(0, planes)
      .flatMap(({ name, analysis }) =>
        kinds.flatMap((kind) => (analysis[kind] ? [planeChart(kind, analysis[kind], only ? undefined : name)] : [])),
      ),
  ];
}

/** A zone plate as a chart. */
export function zonePlateChart({ picture, error }: ZonePlate): HeatMap {
  const { width: columns, height: rows, data: values } = picture;
  const [x, y] = [columns, rows].map((pixels) => ({ label: 'pixels', domain: [0, pixels] as const }));
  const color = { label: 'shade', domain: [0, fullIntensity(picture)], scheme: 'greys' } as const;
  return { kind: 'heatmap', title: `Zone plate (error ${error.toFixed(3)})`, x, y, columns, rows, values, color };
}
