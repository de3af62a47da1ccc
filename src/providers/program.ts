import { external } from '../host/external.js';
import { ReplyTooLargeError } from './replies.js';

export interface ProgramOutput {
  /** The exit code, or the name of the signal that ended the program. */
  readonly status: number | string;
  readonly stdout: Uint8Array;
  readonly stderr: string;
}

/** Runs a program from the PATH, with no shell. It may print `limit` bytes. */
export async function runProgram(
  program: string,
  args: readonly string[],
  limit: number,
  signal: AbortSignal,
): Promise<ProgramOutput> {
  if (!external) throw new Error(`running ${program} needs Node.js, and this is envish's build for the web`);
  const result = await external.runProgram(program, args, limit, signal);
  if (result.kind === 'exited') return result;
  if (result.kind === 'too-large') throw new ReplyTooLargeError(limit);
  const cause = result.code === 'ENOENT' ? 'is not installed, or is not on the PATH' : `did not start (${result.code})`;
  throw new Error(`the ${program} program ${cause}`);
}
