// The files that the user hands the page, and which of them is the mesh.
import { MESH_FORMATS, type MeshFormat } from '../io/formats.js';

/** A file, and its path within what was dropped. */
export interface Dropped {
  path: string;
  blob: Blob;
}

/** A mesh file, and the files that it may name. */
export interface Source {
  mesh: Dropped;
  others: Dropped[];
}

/** A folder with more files than this was dropped by mistake, and is read no further. */
const MOST_FILES = 5000;

/** The last part of a path. */
export const nameOf = (path: string): string => path.slice(path.search(/[^\\/]*$/));

/** The mesh format that a file's extension names, if any. */
export const formatOf = (path: string): MeshFormat | undefined =>
  MESH_FORMATS.find((format) => path.toLowerCase().replace(/\.gz$/, '').endsWith(`.${format}`));

const isCompanion = ({ path }: Dropped): boolean => /\.(mtl|bin|png|jpe?g|webp|ktx2|bmp|tga|tiff?|gif)$/i.test(path);

/**
 * The source that `files` make. Textures and materials alone join the `current` one. Undefined if there are no files.
 */
export function sourceOf(files: readonly Dropped[], current: Source | undefined): Source | undefined {
  if (files.length === 0) return undefined;
  if (current && files.every(isCompanion)) return { mesh: current.mesh, others: [...files, ...current.others] };
  const mesh = files.find(({ path }) => formatOf(path)) ?? files.find((file) => !isCompanion(file)) ?? files[0];
  return { mesh, others: files.filter((file) => file !== mesh) };
}

/** The file that the mesh means by `name`: of those with that last part, the one whose path ends most like it. */
export function findFile({ others }: Source, name: string): Dropped | undefined {
  const partsOf = (path: string): string[] => path.normalize().toLowerCase().split(/[\\/]/).toReversed();
  const wanted = partsOf(name);
  const likeness = others.map(({ path }) =>
    [...partsOf(path), undefined].findIndex((part, i) => !part || part !== wanted[i]),
  );
  const best = Math.max(0, ...likeness);
  return best > 0 ? others[likeness.indexOf(best)] : undefined;
}

async function collect(entry: FileSystemEntry, files: Dropped[]): Promise<void> {
  if (files.length >= MOST_FILES) return;
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return void files.push({ path: entry.fullPath.slice(1), blob });
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const child of batch) if (!child.name.startsWith('.')) await collect(child, files);
}

/** The files of a drop, with those in any folders. Rejects if the browser may not read a folder. */
export async function droppedFiles({ items }: DataTransfer): Promise<Dropped[]> {
  // The items are gone once the event has been handled, so all are taken before the first wait.
  const taken = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), blob: item.getAsFile() }));
  const files: Dropped[] = [];
  for (const { entry, blob } of taken) {
    if (entry?.isDirectory) await collect(entry, files);
    else if (blob) files.push({ path: blob.name, blob });
  }
  return files;
}
