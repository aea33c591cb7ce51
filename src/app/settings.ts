// What the controls ask for, as the library's options and as a command line.
import { formatOf, nameOf } from './dropped.js';

/** The work that the page offers. */
export type Task = 'remesh' | 'sample';

/** A run as the controls describe it. Numbers are as typed: the library checks them. */
export interface Settings {
  task: Task;
  options: Record<string, string>;
  format: string;
}

/**
 * The settings in the values of the enabled controls. `size` names the option that `amount` is for, or is "auto". Any
 * other control is named for its option, and is empty at the default.
 */
export function settingsOf({ task, format, size, amount, ...others }: Record<string, string>): Settings {
  const sized = size === 'auto' ? { count: size } : size ? { [size]: amount.trim() } : {};
  const chosen = Object.entries(others).filter(([, value]) => value !== '');
  return { task: task as Task, format, options: { ...sized, ...Object.fromEntries(chosen) } };
}

/** The name of the result's file. */
export function outputName(path: string, { task, format }: Pick<Settings, 'task' | 'format'>): string {
  const name = nameOf(path);
  const stem = formatOf(name) ? name.replace(/\.[^.]+?(\.gz)?$/i, '') : name;
  return `${stem}-${task === 'remesh' ? 'remeshed' : 'points'}.${format}`;
}

/** One word for a POSIX shell. */
const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const asFile = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

/** The command that does the same to the file at `path`. */
export function commandOf(path: string, settings: Settings): string {
  const flags = Object.entries(settings.options).flatMap(([key, value]) => [
    key === 'count' ? '-n' : `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    value,
  ]);
  return ['bluemesh', settings.task, asFile(path), ...flags, '-o', asFile(outputName(path, settings))]
    .map(quoted)
    .join(' ');
}
