// The declarations that release 0.1.0 published, in one file. They never change.
// Three lists of words may grow, and are taken from today's package: program.ts holds the words that they had.
import type { MeshFormat, PointFormat, SampleMethod } from 'bluemesh';
import type { BufferGeometry } from 'three';

declare class DataError extends Error {
  readonly name = 'DataError';
}
declare class UsageError extends Error {
  readonly name = 'UsageError';
}
declare const LIMITS: { readonly faces: 50000000; readonly vertices: 150000000; readonly points: 10000000 };
interface Progress {
  stage: string;
  fraction: number;
}
interface Watch {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}
interface Attribute {
  on: 'vertex' | 'corner' | 'face';
  size: number;
  data: Float64Array;
}
interface Picture {
  width: number;
  height: number;
  channels: number;
  data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array;
}
interface Material {
  name: string;
  color?: readonly number[];
  texture?: { name: string; bytes?: Uint8Array; picture?: Picture };
}
interface Mesh {
  positions: Float64Array;
  indices: Uint32Array;
  attributes?: Record<string, Attribute>;
  materials?: Material[];
}
interface PointSet {
  dim: number;
  positions: Float64Array;
  faces?: Uint32Array;
  barycentrics?: Float64Array;
  attributes?: Record<string, Attribute>;
}
interface Repairs {
  weldedVertices: number;
  crackVertices: number;
  tJunctions: number;
  degenerateFaces: number;
  duplicateFaces: number;
  unusedVertices: number;
  flippedFaces: number;
  pinchedVertices: number;
  touchingEdges: number;
  junctionEdges: number;
  twistedEdges: number;
}
declare function describeRepairs(repairs: Repairs): string;
declare function repair(mesh: Mesh): { mesh: Mesh; repairs: Repairs };
interface Topology {
  vertices: number;
  faces: number;
  components: number;
  boundaryLoops: number;
  euler: number;
  nonManifoldEdges: number;
  extraVertexFans: number;
  misorientedEdges: number;
  genus: number | null;
}
declare function measureTopology(mesh: Mesh, { weld }?: { weld?: boolean }): Topology;
type Warn = (message: string) => void;
type LoadResource = (name: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
interface WriteOptions {
  ascii?: boolean;
  onWarning?: Warn;
}
type Numbers = ArrayLike<number> | readonly ArrayLike<number>[];
type ArrayMesh = { positions: Numbers; attributes?: Record<string, Attribute>; materials?: Material[] } & (
  { indices: Numbers } | { cells: Numbers } | { faces: Numbers }
);
interface ThreeGeometry {
  isBufferGeometry: boolean;
  attributes: object;
  index: { array: ArrayLike<number> } | null;
  groups: readonly { start: number; count: number; materialIndex?: number }[];
  drawRange: { start: number; count: number };
}
interface LoadersMesh {
  attributes: Record<string, { value: ArrayLike<number>; size: number }>;
  indices?: { value: ArrayLike<number> };
  mode?: number;
}
type MeshLike = Mesh | ArrayMesh | ThreeGeometry | LoadersMesh;
declare function toMesh(source: MeshLike): Mesh;
declare function toGeometry(source: MeshLike | PointSet): Promise<BufferGeometry>;
type FileData = Uint8Array | ArrayBuffer | string;
interface ParseMeshOptions {
  format?: MeshFormat;
  loadResource?: LoadResource;
  onWarning?: Warn;
}
interface SerializeMeshOptions extends WriteOptions {
  name?: string;
}
interface SerializedMesh {
  bytes: Uint8Array;
  companions: Record<string, Uint8Array>;
}
declare function parseMesh(data: FileData, options?: ParseMeshOptions): Promise<Mesh>;
declare function serializeMesh(
  mesh: MeshLike,
  format: MeshFormat,
  options?: SerializeMeshOptions,
): Promise<SerializedMesh>;
interface ParsePointsOptions extends Omit<ParseMeshOptions, 'format'> {
  format?: PointFormat | MeshFormat;
  dim?: number;
}
declare function parsePoints(data: FileData, options?: ParsePointsOptions): Promise<PointSet>;
declare function serializePoints(points: PointSet, format: PointFormat, options?: WriteOptions): Uint8Array;
interface FeatureOptions {
  crease?: 'auto' | 'off' | number;
  seams?: boolean;
}
declare function localFeatureSize(mesh: MeshLike, options?: Pick<FeatureOptions, 'crease'>): Float64Array;
type SizeFunction = (x: number, y: number, z: number) => number;
type Sizing = string | ArrayLike<number> | SizeFunction;
interface SizingOptions {
  sizing?: Sizing;
  gradation?: number;
  sizeRange?: number;
}
interface SurfacePoint {
  face: number;
  barycentric: ArrayLike<number>;
}
interface GeodesicOptions extends Watch {
  from: number | SurfacePoint;
}
interface GeodesicPathOptions extends GeodesicOptions {
  to: number | SurfacePoint;
}
interface GeodesicDistances {
  distances: Float64Array;
  unused: number;
  unreachable: number;
  repairs: Repairs;
}
interface GeodesicPath {
  distance: number;
  path: Float64Array;
  repairs: Repairs;
}
declare function geodesicDistances(mesh: MeshLike, options: GeodesicOptions): GeodesicDistances;
declare function geodesicPath(mesh: MeshLike, options: GeodesicPathOptions): GeodesicPath;
interface Box {
  dim?: number;
  size?: readonly number[] | number | string;
  periodic?: boolean;
}
type PictureLike = Omit<Picture, 'channels'> & { channels?: number };
interface Tone {
  gamma?: number;
  invert?: boolean;
}
type DomainLike = MeshLike | Box | 'box' | (Picture & Tone);
type SpacePoints = ArrayLike<number> | { positions: ArrayLike<number>; dim?: number };
interface RestrictedVoronoi {
  areas: Float64Array;
  centroids: Float64Array;
  radii: Float64Array;
  pieces: {
    points: Uint32Array;
    faces: Uint32Array;
    starts: Uint32Array;
    corners: Float64Array;
    neighbours: Int32Array;
  };
}
declare function restrictedVoronoi(mesh: MeshLike, points: SpacePoints, watch?: Watch): RestrictedVoronoi;
declare function restrictedDelaunay(mesh: MeshLike, points: SpacePoints, watch?: Watch): Mesh;
interface PushPullTargets {
  conflict: number;
  coverage: number;
  capacity: number;
}
interface Tuning extends Partial<PushPullTargets> {
  sweeps?: number;
  lambda?: number;
}
interface SampleOptions extends Tuning, SizingOptions, Watch {
  count?: number;
  radius?: number;
  method?: SampleMethod;
  seed?: number;
}
interface Spacing {
  nearestMin: number;
  nearestAvg: number;
  coverage: number;
  capacity: number;
}
interface Samples extends PointSet, Partial<Spacing> {
  count: number;
  method: SampleMethod;
  dMax: number;
  radius?: number;
  repairs?: Repairs;
  unmet: string[];
}
declare function sample(input: DomainLike, given: SampleOptions): Samples;
interface FarthestPointOptions extends SizingOptions {
  seed?: number;
}
declare function farthestPoints(input: DomainLike, given?: FarthestPointOptions): Generator<PointSet, void>;
interface Shape {
  obtuse: number;
  obtusePercent: number;
  qMin: number;
  qAvg: number;
  angleMin: number;
  angleMinAvg: number;
  angleMax: number;
  below30Percent: number;
  valence567Percent: number;
  valence6Percent: number;
  degenerateFaces: number;
  area: number;
}
interface SurfaceDistance {
  rms: number;
  hausdorff: number;
  vertexOffSurface: number;
  worst: [number, number, number];
}
interface RemeshQuality extends Topology, Shape, SurfaceDistance {
  piercingFaces: number;
  newPiercingFaces: number;
  input: Topology;
}
declare const METHODS: readonly ['ppo', 'mps', 'fpo', 'fps', 'cvt', 'capcvt'];
interface RemeshOptions extends SizingOptions, Watch {
  count?: number;
  edgeLength?: number;
  tolerance?: number;
  method?: (typeof METHODS)[number];
  polish?: boolean;
  fit?: boolean;
  crease?: FeatureOptions['crease'];
  border?: 'resample' | 'keep';
  seams?: 'follow' | 'ignore';
  seed?: number;
  format?: MeshFormat;
}
interface Remeshed {
  mesh: Mesh;
  quality: RemeshQuality;
  sizes: Float64Array;
  repairs: Repairs;
  warnings: string[];
  unmet: string[];
  workingCount?: number;
}
declare function remesh(input: MeshLike, options?: RemeshOptions): Remeshed;
interface QualityOptions extends Watch {
  reference?: MeshLike;
  crease?: FeatureOptions['crease'];
  probes?: number;
}
interface Quality extends Partial<Topology & Shape & SurfaceDistance> {
  vertices: number;
  faces: number;
  listedVertices: number;
  unusedVertices?: number;
  bbox: [number[], number[]];
  piercingFaces?: number;
  featureToEdge?: number;
  input?: Topology;
}
declare function quality(meshLike: MeshLike, options?: QualityOptions): Quality;
interface ZonePlate {
  picture: Picture;
  error: number;
}
type Metric = 'euclidean' | 'geodesic';
interface Plane {
  side: number;
  extent: number;
  values: Float32Array;
}
interface RadialProfile {
  plane: Plane;
  radii: Float64Array;
  mean: Float64Array;
  anisotropy: Float64Array;
}
interface PairCorrelation {
  r: Float64Array;
  pcf: Float64Array;
  irregularity: Float64Array;
  peak: number | null;
  valley: number | null;
  crest: number | null;
}
interface CellFigures {
  coverage: number;
  beta: number | null;
  capacitySpread: number;
  capacity: number;
  valencePercents: number[];
}
interface PlaneFigures {
  bondOrder: number | null;
  nyquist: number;
  oscillation: number;
  spectrum: RadialProfile;
  zonePlate: ZonePlate;
}
interface Analysis extends PairCorrelation, Partial<CellFigures>, Partial<PlaneFigures> {
  count: number;
  dim: number;
  dMax: number;
  metric: Metric;
  sigma: number;
  adaptive: boolean;
  nearestMin: number | null;
  nearestAvg: number | null;
  duplicates: number;
  differential?: RadialProfile;
  repairs?: Repairs;
  warnings: string[];
}
interface AnalyzeOptions extends SizingOptions, Watch {
  metric?: Metric;
  sigma?: number;
  rMax?: number;
  rings?: number;
  global?: boolean;
  correction?: boolean;
}
declare function analyze(points: PointSet, input: DomainLike, given?: AnalyzeOptions): Analysis;
interface BoundsOptions extends Pick<Box, 'dim' | 'size'> {
  count?: number;
  radius?: number;
  volume?: number;
}
interface PoissonDiskBounds {
  dim: number;
  volume: number;
  count: number;
  radius: number;
}
declare function bounds(given: BoundsOptions): PoissonDiskBounds;
interface StepPcf {
  radius: number;
  peakHeight?: number;
  peakWidth?: number;
}
interface SampledPcf {
  r: ArrayLike<number>;
  pcf: ArrayLike<number>;
}
interface PcfSpace {
  count: number;
  dim?: number;
  volume?: number;
}
interface Realizability {
  realizable: boolean;
  leastPcf: number;
  leastPower: number;
  wavenumber: number;
  mostCount: number;
}
declare function pcfSpectrum(
  model: StepPcf | SampledPcf,
  wavenumbers: ArrayLike<number>,
  space: PcfSpace,
): Float64Array;
declare function realizability(model: StepPcf | SampledPcf, space: PcfSpace): Realizability;
interface Extent {
  kind: 'box' | 'picture' | 'surface';
  lower: number[];
  size: number[];
  periodic: boolean;
}
interface SmoothMap {
  positions: number[][];
  values: number[][];
}
declare const MODEL_FORMAT = 'bluemesh-correlations';
interface Patch {
  center: number[];
  radius: number;
}
interface CorrelationModel {
  format: typeof MODEL_FORMAT;
  version: number;
  count: number;
  domain: Extent;
  sigma: number;
  r: number[];
  basis: number[][];
  patches: Patch[];
  smoothness: number | null;
  intensity: SmoothMap;
  weights: SmoothMap;
}
type Field =
  number | string | Picture | ArrayLike<number> | ((x: number, y: number, z: number) => number | ArrayLike<number>);
declare const PATTERNS: readonly ['blue', 'green', 'white', 'step', 'regular'];
type PatternName = (typeof PATTERNS)[number];
interface SharedOptions extends Pick<FeatureOptions, 'crease'>, Watch {
  neighbourhood?: number;
  seed?: number;
}
interface CorrelationOptions extends SharedOptions {
  smoothness?: number | 'auto' | 'uniform';
  sigma?: number;
  range?: number;
  curves?: number | 'auto';
}
interface SynthesisOptions extends SharedOptions, SizingOptions {
  count?: number;
  model?: CorrelationModel;
  pattern?: string | number | readonly (PatternName | number)[];
  weights?: Field;
  density?: Field;
  direction?: Field;
  iterations?: number;
}
declare function correlations(
  points: PointSet,
  input: DomainLike,
  given?: CorrelationOptions,
): CorrelationModel & { warnings: string[] };
type Pattern = PatternName | number;
interface Synthesis extends PointSet {
  count: number;
  patterns: Pattern[];
  dMax: number;
  misfit: number | null;
  nearestMin: number;
  repairs?: Repairs;
}
declare function synthesize(input: DomainLike, given: SynthesisOptions): Synthesis;
interface Dots {
  width: number;
  height: number;
  positions: Float64Array;
  radii: Float64Array;
  invert: boolean;
}
interface DrawOptions {
  scale?: number;
}
declare function dotsToSvg(dots: Dots, options?: DrawOptions): string;
declare function dotsToPicture(dots: Dots, options?: DrawOptions): Picture;
type Style = 'plain' | 'edges';
interface StippleOptions extends Tone, Tuning, Watch {
  count: number;
  method?: SampleMethod;
  style?: Style;
  dotSize?: number;
  seed?: number;
}
interface Stippling extends Dots {
  dim: 2;
  count: number;
  method: SampleMethod;
  toneCorrelation: number | null;
}
declare function stipple(picture: PictureLike, given: StippleOptions): Stippling;
declare function frameStippler(given: StippleOptions): (frame: PictureLike) => Stippling;
interface PictureSamples {
  width: number;
  height: number;
  channels: number;
  dim: 2;
  positions: Float64Array;
  values: Float64Array;
}
interface ReconstructOptions extends Watch {
  count?: number;
}
declare function reconstruct(samples: PictureSamples, given?: ReconstructOptions): Picture;
declare function psnr(first: PictureLike, second: PictureLike): number;
type Shader = (x: number, y: number) => number | ArrayLike<number>;
interface ScanOptions {
  width: number;
  height: number;
  adaptive?: boolean;
  seed?: number;
}
interface ProgressiveOptions extends Pick<ScanOptions, 'adaptive' | 'seed'>, Watch {
  count: number;
  style?: Style;
}
interface ReceiveOptions extends ScanOptions, Watch {
  channels?: number;
}
interface ProgressiveSample {
  x: number;
  y: number;
  value: number[];
}
declare function progressive(input: PictureLike, given: ProgressiveOptions): PictureSamples;
declare function progressiveSamples(shader: Shader, given: ScanOptions): Generator<ProgressiveSample, never>;
declare function receiveSamples(received: ArrayLike<number>, given: ReceiveOptions): PictureSamples;
type TableValue = string | number | null;
interface TableColumn {
  key: string;
  label: string;
  latex?: string;
  meaning?: string;
  digits?: number;
  factor?: number;
  best?: 'low' | 'high';
}
interface TableRow {
  values: Record<string, TableValue>;
  deviations?: Record<string, number>;
  group: string;
}
interface Table {
  name: string;
  title: string;
  columns: TableColumn[];
  rows: TableRow[];
}
declare const TABLE_EXTENSIONS: {
  readonly text: 'txt';
  readonly markdown: 'md';
  readonly csv: 'csv';
  readonly latex: 'tex';
  readonly json: 'json';
};
type TableFormat = keyof typeof TABLE_EXTENSIONS;
declare function formatTable(table: Table, format: TableFormat): string;
declare function writeDots(path: string, dots: Dots, options?: DrawOptions & WriteOptions): Promise<void>;
interface ReadMeshOptions {
  textures?: boolean;
  onWarning?: Warn;
}
declare function readMesh(path: string, options?: ReadMeshOptions): Promise<Mesh>;
declare function writeMesh(path: string, mesh: MeshLike, options?: WriteOptions): Promise<void>;
declare const readPicture: (path: string) => Promise<Picture>;
declare function writePicture(path: string, picture: Picture): Promise<void>;
type ReadPointsOptions = Pick<ParsePointsOptions, 'dim' | 'onWarning'>;
declare function readPoints(path: string, options?: ReadPointsOptions): Promise<PointSet>;
declare function writePoints(path: string, points: PointSet, options?: WriteOptions): Promise<void>;
declare function useThreads(threads?: number): void;
declare function readModel(path: string): Promise<CorrelationModel>;
declare function writeModel(path: string, model: CorrelationModel): Promise<void>;
interface Settings {
  out?: string;
  meshes?: string;
  timeout?: number;
  memory?: number;
}
interface RunOptions extends Settings, Watch {
  jobs?: number;
  shard?: string;
  retry?: boolean;
  onWarning?: Warn;
}
interface Failure {
  cause: 'error' | 'timeout' | 'memory' | 'crash';
  message: string;
  limit?: number;
}
interface Outcome {
  figures: Record<string, TableValue>;
  unmet: string[];
  warnings: string[];
  outputs: string[];
  failure?: Failure;
}
interface JobRecord extends Outcome {
  version: number;
  bluemesh: string;
  id: string;
  input: string;
  inputHash: string;
  fileHashes: string[];
  seed: number | null;
  options: Record<string, Record<string, unknown>>;
}
interface JobResult extends JobRecord {
  model: string;
  method: string;
  baseline: boolean;
  reused: boolean;
}
interface PipelineRun {
  out: string;
  report?: string;
  tables: Table[];
  results: JobResult[];
  unmet: string[];
}
declare function runPipeline(path: string, options?: RunOptions): Promise<PipelineRun>;
export {
  DataError,
  LIMITS,
  UsageError,
  analyze,
  bounds,
  correlations,
  describeRepairs,
  dotsToPicture,
  dotsToSvg,
  farthestPoints,
  formatTable,
  frameStippler,
  geodesicDistances,
  geodesicPath,
  localFeatureSize,
  measureTopology,
  parseMesh,
  parsePoints,
  pcfSpectrum,
  progressive,
  progressiveSamples,
  psnr,
  quality,
  readMesh,
  readModel,
  readPicture,
  readPoints,
  realizability,
  receiveSamples,
  reconstruct,
  remesh,
  repair,
  restrictedDelaunay,
  restrictedVoronoi,
  runPipeline,
  sample,
  serializeMesh,
  serializePoints,
  stipple,
  synthesize,
  toGeometry,
  toMesh,
  useThreads,
  writeDots,
  writeMesh,
  writeModel,
  writePicture,
  writePoints,
};
