import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { quote } from '../internal.js';
import { printError } from '../cli/output.js';

// As shells have them.
const EXIT_CANNOT_START = 126;
const EXIT_NOT_FOUND = 127;
const EXIT_BY_SIGNAL = 128;

const RELAYED = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2'] as const;
const FROM_KEYBOARD: readonly string[] = ['SIGINT', 'SIGQUIT'];
// Not the others: some would dump this process's memory, and Node ignores some or starts its debugger.
const REPEATED: readonly string[] = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGUSR2'];

/** An exit code, or the signal that ended a process. */
export type Ending = number | NodeJS.Signals;

/** Stands between a child's output and this process's. */
export interface Output {
  readonly stdio: StdioOptions;
  /** Settles once all of the output has been passed on. */
  passOn(child: ChildProcess): Promise<unknown>;
}

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly output?: Output;
}

/** Never Node's own message, which may quote a value. */
function causeOf(code: string | undefined, env: Launch['env']): string {
  const entries = Object.entries(env);
  const withNul = entries.find(([, text]) => text.includes('\0'));
  if (withNul) return `${withNul[0]} holds a NUL character, which no environment can`;
  if (code === 'ENOENT') return 'it is not found. No shell is involved, so give its arguments as separate words';
  if (code === 'EACCES') return 'it is not executable';
  if (code !== 'E2BIG') return code ?? 'the cause is unknown';
  const [longest] = entries.sort(([, first], [, second]) => second.length - first.length)[0] ?? [];
  return `the environment is too large for the system. Its longest variable is ${longest}`;
}

/** Starts a program, passes signals on to it, and waits for its end. */
export async function runChild({ program, args, env, output }: Launch): Promise<Ending> {
  let child: ChildProcess | undefined;
  const relay = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to the child too, and many programs take a second one as an order to quit at once.
    if (!FROM_KEYBOARD.includes(signal) || ![0, 1, 2].some(process.getBuiltinModule('node:tty').isatty))
      child?.kill(signal);
  };
  RELAYED.forEach((signal) => process.on(signal, relay));
  try {
    child = spawn(program, args, { env, stdio: output?.stdio ?? 'inherit' });
    await once(child, 'spawn');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    printError(`${quote(program)} did not start: ${causeOf(code, env)}.`);
    return code === 'ENOENT' ? EXIT_NOT_FOUND : EXIT_CANNOT_START;
  }
  const passedOn = output?.passOn(child);
  // A signal that cannot be delivered, as to sudo, is an 'error'. The child's end is still to be waited for.
  const ending = await new Promise<Ending>((settle) =>
    child.on('error', () => {}).on('exit', (code, signal) => settle(code ?? signal!)),
  );
  RELAYED.forEach((signal) => process.off(signal, relay));
  await passedOn;
  return ending;
}

/** Ends this process by the signal that ended the child, so that a shell's loop stops on Ctrl-C, or gives an exit code. */
export function endAs(ending: Ending): number {
  if (typeof ending === 'number') return ending;
  if (REPEATED.includes(ending)) process.kill(process.pid, ending);
  // Also for a container's first process, which its own signal does not end.
  return EXIT_BY_SIGNAL + process.getBuiltinModule('node:os').constants.signals[ending];
}
