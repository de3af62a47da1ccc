/** A command or a tool was called wrongly. The command prints it with no stack trace, and exits with code 2. */
export class UsageError extends Error {}
