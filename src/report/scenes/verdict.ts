// The verdict on a mesh, in an engineer's words and the file's units.
import { counted, distanceText, grouped, significant } from '../../core/numerals.js';
import type { Topology } from '../../mesh/topology.js';
import type { Bvh } from '../../spatial/bvh.js';
import { measureDistance } from '../../spatial/distance.js';
import type { Finding, Spot, Verdict } from './scene.js';
import { centreOf, type Figures, measure, type Place, type Survey, survey } from './survey.js';

/** What the maker of a mesh knows of it. The rest is measured. */
export interface Known {
  /** `input` is the topology of the repaired input. */
  figures?: Partial<Figures> & { input?: Topology };
  /** The promises that are not kept. Absent where none were made. */
  unmet?: readonly string[];
  /** The same, with their places. */
  problems?: readonly {
    code: string;
    message: string;
    faces: ArrayLike<number>;
    at?: ArrayLike<number>;
    advice?: string;
  }[];
  /** The vertices that were let off the input, and how far at most, in diagonals. */
  offSurface?: { vertices: number; distance: number };
}

/** A finding before its place is in the viewer's coordinates. `topic` is the code of a problem that says the same. */
type Remark = Omit<Finding, 'spot'> & { place?: Place; topic?: string };

/** As shares of the diagonal and of the volume: what `remesh` holds itself to when it picks the count. */
const NOTABLE = { distance: 0.01, volume: 0.02 };

const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, '.');
const degrees = (angle: number): string => `${angle.toFixed(Math.abs(angle - 90) < 0.1 ? 3 : 1)}°`;
const isWatertight = ({ boundaryLoops, nonManifoldEdges }: Topology): boolean => boundaryLoops + nonManifoldEdges === 0;

/** "`own`, as in the input." or "`own`; the input has `other`." */
const beside = (own: string, other: string | undefined): string =>
  sentence(other === undefined ? own : other === own ? `${own}, as in the input` : `${own}; the input has ${other}`);

/** Where every promise is kept, an obtuse triangle is one that the caller asked to leave as it was. */
function* angleRemarks({ figures, places }: Survey, { unmet }: Known): Generator<Remark> {
  const { obtuse, angleMin, angleMax, degenerateFaces } = figures;
  if (obtuse === 0)
    yield {
      tone: 'good',
      text: `No obtuse triangle: the angles run from ${degrees(angleMin)} to ${degrees(angleMax)}.`,
    };
  else {
    const text = `${counted(obtuse, 'obtuse triangle')}; the worst has ${degrees(angleMax)}.`;
    yield { tone: unmet?.length === 0 ? 'note' : 'bad', text, place: places.obtuse, topic: 'obtuse' };
  }
  if (!places.thin) return;
  const flat = degenerateFaces > 0 ? `, ${grouped(degenerateFaces)} of them without area` : '';
  const text = `${counted(places.thin.faces.length, 'thin triangle')}, with an angle below 30°${flat}.`;
  yield { tone: degenerateFaces > 0 ? 'bad' : 'note', text, place: places.thin };
}

function* topologyRemarks({ figures, places }: Survey, input: Figures | undefined): Generator<Remark> {
  const compare = (key: keyof Topology, words: (count: number) => string, place?: Place): Remark => ({
    tone: input && Number(figures[key]) > Number(input[key]) ? 'bad' : 'note',
    text: beside(words(Number(figures[key])), input && words(Number(input[key]))),
    place,
  });
  if (isWatertight(figures))
    yield {
      tone: 'good',
      text: input
        ? `Watertight, ${isWatertight(input) ? 'as the input is' : 'which the input is not'}.`
        : 'Watertight.',
    };
  const leaks = [
    figures.boundaryLoops > 0 && compare('boundaryLoops', (count) => counted(count, 'open border'), places.border),
    figures.nonManifoldEdges > 0 && {
      ...compare('nonManifoldEdges', (count) => `${counted(count, 'edge')} with three faces or more`, places.junction),
      // A junction that is refined has more edges, and is no worse for it.
      ...(input?.nonManifoldEdges && { tone: 'note' as const }),
    },
  ];
  for (const leak of leaks) if (leak) yield { ...leak, text: `Not watertight: ${leak.text}` };
  if (figures.misorientedEdges > 0)
    yield compare(
      'misorientedEdges',
      (count) => `${counted(count, 'edge')} between faces wound against each other`,
      places.misoriented,
    );
  const shape = ({ components, genus }: Topology): string =>
    counted(components, 'part') + (genus === null ? '' : `, genus ${genus}`);
  yield {
    tone: input && shape(input) !== shape(figures) ? 'note' : 'good',
    text: beside(shape(figures), input && shape(input)),
  };
}

function crossingRemark({ figures: { piercingFaces, newPiercingFaces }, places }: Survey, input?: Figures): Remark {
  const words = (count: number): string => (count === 0 ? 'no self-crossing' : counted(count, 'self-crossing face'));
  const text = beside(words(piercingFaces), input && words(input.piercingFaces));
  if (piercingFaces === 0) return { tone: 'good', text };
  const isInherited = newPiercingFaces === undefined ? input?.piercingFaces : newPiercingFaces === 0;
  return { tone: isInherited ? 'note' : 'bad', text, place: places.crossing, topic: 'crossing' };
}

function* sizeRemarks(figures: Figures, input: Figures | undefined, { offSurface }: Known): Generator<Remark> {
  const { volume, edgeMin, edgeMean, edgeMax, hausdorff, diagonal, worst } = figures;
  if (volume !== null) {
    const change = input?.volume ? volume / input.volume - 1 : undefined;
    const percent = Math.abs(100 * (change ?? 0));
    const relation =
      percent < 1e-4
        ? 'as the input does'
        : `${significant(percent, 2)}% ${change! < 0 ? 'less' : 'more'} than the input`;
    const text = `Encloses a volume of ${significant(volume, 5)}${change === undefined ? '' : `, ${relation}`}.`;
    yield { tone: percent > 100 * NOTABLE.volume ? 'note' : 'good', text };
  }
  const [least, mean, greatest] = [edgeMin, edgeMean, edgeMax].map((length) => significant(length));
  yield { tone: 'good', text: `Edges are ${least} to ${greatest} long, and ${mean} on average.` };
  if (hausdorff === undefined || diagonal === undefined) return;
  const far = (share: number): string =>
    `${significant(100 * share)}% of the diagonal (${significant(share * diagonal)})`;
  const tone = hausdorff > NOTABLE.distance ? 'note' : 'good';
  yield { tone, text: `At most ${far(hausdorff)} from the input.`, place: worst && { at: worst, faces: [] } };
  if (offSurface?.vertices) {
    const subject = offSurface.vertices === 1 ? '1 vertex lies' : `${grouped(offSurface.vertices)} vertices lie`;
    yield { tone: 'note', text: `${subject} off the input, by at most ${far(offSurface.distance)}.` };
  }
}

function tabulated(figures: Figures): Verdict['figures'] {
  const { genus, volume, hausdorff, rms, diagonal } = figures;
  return {
    Vertices: grouped(figures.vertices),
    Triangles: grouped(figures.faces),
    Obtuse: grouped(figures.obtuse),
    Angles: `${degrees(figures.angleMin)} to ${degrees(figures.angleMax)}`,
    Watertight: isWatertight(figures) ? 'yes' : 'no',
    Parts: grouped(figures.components),
    Genus: genus === null ? '–' : grouped(genus),
    'Crossing faces': grouped(figures.piercingFaces),
    Area: significant(figures.area, 5),
    Volume: volume === null ? '–' : significant(volume, 5),
    'Shortest edge': significant(figures.edgeMin),
    'Mean edge': significant(figures.edgeMean),
    'Longest edge': significant(figures.edgeMax),
    ...(hausdorff !== undefined && { 'Greatest distance': distanceText(hausdorff, diagonal) }),
    ...(rms !== undefined && { 'RMS distance': distanceText(rms, diagonal) }),
  };
}

function summary(figures: Figures): string {
  const { obtuse, piercingFaces } = figures;
  const angles = obtuse === 0 ? 'no obtuse triangle' : counted(obtuse, 'obtuse triangle');
  const crossings = piercingFaces === 0 ? '' : ` and ${counted(piercingFaces, 'self-crossing face')}`;
  return `${isWatertight(figures) ? 'Watertight' : 'Not watertight'}, with ${angles}${crossings}.`;
}

function brokenPromises(tree: Bvh, { unmet = [], problems = [] }: Known): Remark[] {
  if (problems.length === 0) return unmet.map((message) => ({ tone: 'bad', text: sentence(message) }));
  return problems.map(
    ({ message, advice, faces, at = faces.length > 0 ? centreOf(tree.mesh, faces[0]) : undefined }) => ({
      tone: 'bad',
      text: sentence(message),
      advice: advice && sentence(advice),
      place: at && { at, faces },
    }),
  );
}

/** The verdict on the welded mesh of `tree`, beside that of `inputTree` if there is one. */
export function verdictOn(
  tree: Bvh,
  inputTree: Bvh | undefined,
  known: Known,
  spotOf: (at: Place['at'], faces: Place['faces']) => Spot,
): Verdict {
  const { figures: measured, places } = survey(tree);
  const distance =
    inputTree?.diagonal && known.figures?.hausdorff === undefined ? measureDistance(tree, inputTree) : {};
  const figures = { ...measured, ...distance, ...known.figures };
  const given = inputTree && measure(inputTree);
  const input = given && { ...given, ...known.figures?.input };
  const broken = brokenPromises(tree, known);
  const remarks = [
    ...broken,
    ...[
      ...angleRemarks({ figures, places }, known),
      ...topologyRemarks({ figures, places }, input),
      crossingRemark({ figures, places }, input),
      ...sizeRemarks(figures, input, known),
    ].filter(({ topic }) => !known.problems?.some(({ code }) => code === topic)),
  ];
  const findings = remarks.map(({ tone, text, advice, place }) => ({
    tone,
    text,
    advice,
    spot: place && spotOf(place.at, place.faces),
  }));
  const isBad = findings.some(({ tone }) => tone === 'bad');
  const promises = !known.unmet ? '' : broken.length > 0 ? 'Not every promise is kept. ' : 'Every promise is kept. ';
  return {
    tone: isBad ? 'bad' : known.unmet || isWatertight(figures) ? 'good' : 'note',
    headline: promises + summary(figures),
    findings,
    figures: tabulated(figures),
    input: input && tabulated(input),
    isRepaired: JSON.stringify(input) !== JSON.stringify(given),
  };
}
