// Compiles only while today's functions can stand in for those of the release, and no member of a type is gone.
import type * as library from 'bluemesh';
import type * as node from 'bluemesh/node';
import type { BufferGeometry } from 'three';
import type * as release from './release.js';

type Today = typeof library & typeof node;

/** Every argument of then is still taken, and every result still has what it had. */
export const standIn = (today: Today): typeof release => today;

type Leaf = string | number | boolean | ArrayBuffer | ArrayBufferView | AbortSignal | BufferGeometry;
type Callable = (...args: never) => unknown;
type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type At<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never;
type ItemOf<Union> = Union extends PromiseLike<infer Item> | Iterable<infer Item> | ArrayLike<infer Item>
  ? Item
  : never;

/** Assignability overlooks an optional member that is gone. This gives the path of each. */
type Lost<Old, New, Path extends string> = Old extends null | undefined | void
  ? never
  : Old extends Leaf
    ? Old extends New
      ? never
      : Path
    : Old extends Callable
      ? LostInCall<Old, Extract<New, Callable>, Path>
      : [ItemOf<Old>] extends [never]
        ? LostMembers<Old, New, Path>
        : Lost<ItemOf<Old>, ItemOf<New>, `${Path}[]`>;

type LostMembers<Old, New, Path extends string> = {
  [Key in keyof Old & string]: Key extends KeysOf<New>
    ? Lost<Old[Key], At<New, Key>, `${Path}.${Key}`>
    : `${Path}.${Key}`;
}[keyof Old & string];

type LostInCall<Old extends Callable, New extends Callable, Path extends string> =
  | LostMembers<Omit<Parameters<Old>, keyof unknown[]>, Parameters<New>, `${Path}(arguments)`>
  | Lost<ReturnType<Old>, ReturnType<New>, `${Path}()`>;

type LostFromPackage = LostMembers<Omit<typeof release, 'LIMITS' | 'DataError' | 'UsageError'>, Today, 'bluemesh'>;

/** The compiler's message names what is gone. */
export const nothingLost = (lost: LostFromPackage): never => lost;

/** The comparison does find a lost option, a lost word and a lost optional result. */
type Before = (options?: { seed?: number; way?: 'a' | 'b' }) => Promise<{ parts: { size?: number }[] }>;
type After = (options?: { way?: 'a' }) => Promise<{ parts: { name: string }[] }>;
export const found: Lost<Before, After, 'f'>[] = ['f(arguments).0.seed', 'f(arguments).0.way', 'f()[].parts[].size'];
