// A program written against release 0.1.0, which uses every export. It is compiled, not run.
import * as blue from 'bluemesh';
import * as node from 'bluemesh/node';
import type { BufferGeometry } from 'three';

export const meshFormats: blue.MeshFormat[] = ['obj', 'ply', 'off', 'stl', 'gltf', 'glb'];
export const pointFormats: blue.PointFormat[] = ['ply', 'csv', 'xyz', 'json'];
export const methods: blue.SampleMethod[] = ['ppo', 'mps', 'pds', 'fpo', 'fps', 'cvt', 'capcvt', 'white', 'jitter'];

const watch: blue.Watch = {
  onProgress: ({ stage, fraction }: blue.Progress) => console.log(stage.trim(), fraction.toFixed(2)),
  signal: AbortSignal.timeout(1000),
};
const writing: blue.WriteOptions = { ascii: true, onWarning: console.warn };

export function exitStatus(error: unknown): number {
  if (error instanceof blue.DataError) return 1;
  return error instanceof blue.UsageError ? 2 : 0;
}

export async function convert(text: string): Promise<BufferGeometry> {
  const parsing: blue.ParseMeshOptions = { format: 'obj', loadResource: () => undefined };
  const { positions, indices }: blue.Mesh = await blue.parseMesh(text, parsing);
  const heat: blue.Attribute = { on: 'vertex', size: 1, data: new Float64Array(positions.length / 3) };
  const paint: blue.Material = { name: 'paint', color: [1, 0, 0], texture: { name: 'paint.png' } };
  const given: blue.MeshLike = { positions, cells: indices, attributes: { heat }, materials: [paint] };
  const { mesh, repairs }: { mesh: blue.Mesh; repairs: blue.Repairs } = blue.repair(blue.toMesh(given));
  const { faces, genus }: blue.Topology = blue.measureTopology(mesh, { weld: true });
  const naming: blue.SerializeMeshOptions = { ...writing, name: 'part' };
  const { bytes, companions }: blue.SerializedMesh = await blue.serializeMesh(mesh, 'glb', naming);
  console.log(blue.describeRepairs(repairs), genus ?? 0, faces < blue.LIMITS.faces, bytes.length, companions);
  return blue.toGeometry(mesh);
}

export async function remeshFile(from: string, to: string): Promise<number> {
  node.useThreads(2);
  const reading: node.ReadMeshOptions = { textures: false };
  const input = await node.readMesh(from, reading);
  const sizing: blue.Sizing = blue.localFeatureSize(input, { crease: 'off' });
  const sizes: blue.SizingOptions = { sizing, gradation: 0.3, sizeRange: 8 };
  const options: blue.RemeshOptions = { ...sizes, ...watch, count: 500, border: 'keep', polish: false };
  const { mesh, quality, unmet, workingCount }: blue.Remeshed = blue.remesh(input, options);
  const certified: blue.RemeshQuality = quality;
  const measuring: blue.QualityOptions = { reference: input, crease: 40 };
  const { hausdorff = 0 }: blue.Quality = blue.quality(mesh, measuring);
  await node.writeMesh(to, mesh, writing);
  return unmet.length + certified.obtuse + hausdorff + (workingCount ?? 0) + Number(options.count);
}

export function measure(mesh: blue.Mesh): number {
  const spot: blue.SurfacePoint = { face: 0, barycentric: [0.2, 0.3, 0.5] };
  const source: blue.GeodesicOptions = { from: 0 };
  const ends: blue.GeodesicPathOptions = { ...source, to: spot };
  const { distances }: blue.GeodesicDistances = blue.geodesicDistances(mesh, source);
  const { distance }: blue.GeodesicPath = blue.geodesicPath(mesh, ends);
  const seeds: blue.SpacePoints = blue.sample(mesh, { count: 50 });
  const { areas }: blue.RestrictedVoronoi = blue.restrictedVoronoi(mesh, seeds, watch);
  return distances[1] + distance + areas[0] + blue.restrictedDelaunay(mesh, seeds).indices.length;
}

export async function spectrumOf(path: string): Promise<blue.Plane | undefined> {
  const box: blue.Box = { size: [2, 1], periodic: true };
  const domain: blue.DomainLike = box;
  const options: blue.SampleOptions = { count: 100, method: 'ppo', conflict: 0.9, coverage: 0.65 };
  const samples: blue.Samples = blue.sample(domain, options);
  const farthest: blue.FarthestPointOptions = { seed: 2 };
  for (const point of blue.farthestPoints('box', farthest)) if (point.positions[0] > 0.5) break;
  const parsing: blue.ParsePointsOptions = { format: 'csv', dim: 2 };
  await node.writePoints(path, await blue.parsePoints(blue.serializePoints(samples, 'csv'), parsing));
  const reading: node.ReadPointsOptions = { dim: 2 };
  const points: blue.PointSet = await node.readPoints(path, reading);
  const metric: blue.Metric = 'euclidean';
  const analysing: blue.AnalyzeOptions = { metric, rMax: 3, correction: false };
  const analysis: blue.Analysis = blue.analyze(points, domain, analysing);
  const profile: blue.RadialProfile | undefined = analysis.spectrum;
  return profile?.plane;
}

export function isPossible(curve: blue.SampledPcf): boolean {
  const asked: blue.BoundsOptions = { dim: 2, radius: 0.01 };
  const { count, radius }: blue.PoissonDiskBounds = blue.bounds(asked);
  const step: blue.StepPcf = { radius, peakHeight: 1.5, peakWidth: 0.002 };
  const space: blue.PcfSpace = { count, dim: 2 };
  const { realizable }: blue.Realizability = blue.realizability(curve, space);
  return realizable && blue.pcfSpectrum(step, [1, 2], space)[0] >= 0;
}

export async function imitate(points: blue.PointSet, path: string): Promise<blue.Synthesis> {
  const learning: blue.CorrelationOptions = { curves: 2, smoothness: 'uniform' };
  await node.writeModel(path, blue.correlations(points, 'box', learning));
  const model: blue.CorrelationModel = await node.readModel(path);
  const density: blue.Field = (x, y) => x + y;
  const options: blue.SynthesisOptions = { model, density, count: 100 };
  return blue.synthesize('box', options);
}

export async function draw(path: string): Promise<string> {
  const picture: blue.PictureLike = await node.readPicture(path);
  const tone: blue.Tone = { gamma: 2, invert: true };
  const options: blue.StippleOptions = { ...tone, count: 100, style: 'edges' };
  const stippling: blue.Stippling = blue.stipple(picture, options);
  const next: blue.Dots = blue.frameStippler(options)(picture);
  const drawing: blue.DrawOptions = { scale: 2 };
  await node.writeDots('dots.svg', stippling, drawing);
  await node.writePicture('dots.png', blue.dotsToPicture(next, drawing));
  return blue.dotsToSvg(next);
}

export function transmit(picture: blue.Picture): number {
  const options: blue.ProgressiveOptions = { count: 100, adaptive: true };
  const sent: blue.PictureSamples = blue.progressive(picture, options);
  const scan: blue.ScanOptions = { width: picture.width, height: picture.height, adaptive: true };
  const receiving: blue.ReceiveOptions = { ...scan, channels: sent.channels };
  const early: blue.ReconstructOptions = { count: 10 };
  const shader: blue.Shader = (x, y) => [x, y];
  const first: blue.ProgressiveSample = blue.progressiveSamples(shader, scan).next().value;
  return first.x + blue.psnr(picture, blue.reconstruct(blue.receiveSamples(sent.values, receiving), early));
}

export async function study(path: string, format: node.TableFormat): Promise<string> {
  const options: node.RunOptions = { out: 'results', jobs: 2, shard: '1/2', retry: true };
  const { results }: node.PipelineRun = await node.runPipeline(path, options);
  const column: node.TableColumn = { key: 'count', label: 'N', digits: 0, best: 'high' };
  const rowOf = ({ figures, model }: node.JobResult): node.TableRow => {
    const count: node.TableValue = figures.count;
    return { values: { count }, group: model };
  };
  const table: node.Table = { name: 'counts', title: 'Counts', columns: [column], rows: results.map(rowOf) };
  return node.formatTable(table, format);
}
