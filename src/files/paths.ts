// Names of files, and what goes wrong with them.
import { basename } from 'node:path';
import { DataError, UsageError } from '../core/errors.js';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program is using it',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than this system allows',
  EISDIR: 'this is a folder, not a file',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EROFS: 'the disk is read-only',
};

/** An error of the operating system as a `DataError` that starts with `subject`. Any other error is returned as it is. */
export function explained(subject: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return code && syscall ? new DataError(`${subject}: ${CAUSES[code] ?? message}`, { cause: error }) : error;
}

/** Whether a path ends in `.gz`, in any case. */
export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/** The extension in lower case, without its dot and without a final ".gz". */
export const extensionOf = (path: string): string =>
  /\.([^.]+?)(\.gz)?$/i.exec(basename(path))?.[1].toLowerCase() ?? '';

/** The one of `formats` that the extension of an output names. Throws a `UsageError` if it names none. */
export function outputFormat<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((known) => known === extensionOf(path));
  if (format) return format;
  throw new UsageError(
    `${path}: the extension picks the format, and must be one of ${formats.map((known) => `.${known}`).join(', ')}`,
  );
}
