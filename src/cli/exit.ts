export const EXIT_BAD_CONFIG = 1;
export const EXIT_USAGE = 2;

/** The command was called wrongly. It ends in a message with no stack trace, and exit code 2. */
export class UsageError extends Error {}
