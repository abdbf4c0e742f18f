/** A problem that the user can fix. The command line prints its message as one line, without a stack. */
export class UsageError extends Error {}

/** An error from a worker's module loader arrives as a plain object. */
export const messageOf = (error: unknown): string => String((error as Error | undefined)?.message ?? error);
