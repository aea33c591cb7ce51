/** A file or its data is at fault. The message names the file, the place and the cause. Exit status 1. */
export class DataError extends Error {
  override readonly name = 'DataError';
}

/** An option or argument is wrong, or asks for more than the stated limits. Exit status 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Runs `work`, and puts `subject` (a file's name, say) in front of the message of any `DataError` it throws. */
export function naming<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError) || error.message.startsWith(subject)) throw error;
    throw new DataError(`${subject}: ${error.message}`, { cause: error });
  }
}
