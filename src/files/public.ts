export { writeDots } from './dot-files.js';
export { readMesh, type ReadMeshOptions, writeMesh } from './mesh-files.js';
export { readPicture, writePicture } from './picture-files.js';
export { readPoints, type ReadPointsOptions, writePoints, type WritePointsOptions } from './point-files.js';
export { useThreads } from './workers/pool.js';
export { readModel, writeModel } from './model-files.js';
