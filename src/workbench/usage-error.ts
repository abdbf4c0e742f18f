/** A problem that the user can fix. The command line prints its message as one line, without a stack. */
export class UsageError extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
