import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { quote } from '../internal.js';
import { spawnOnWindows } from './windows-spawn.on-demand.js';

const IS_WINDOWS = process.platform === 'win32';
const RELAYED = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2', 'SIGBREAK'] as const;
const FROM_KEYBOARD: readonly string[] = ['SIGINT', 'SIGQUIT'];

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

/** Says why a program did not start. Node's own message is never used, since it may quote a value. */
function causeOf(code: string | undefined, { args, env }: Launch): string {
  const entries = Object.entries(env);
  const withNul = entries.find(([, text]) => text.includes('\0'));
  if (withNul) return `${withNul[0]} holds a NUL character, which no environment can`;
  if (code === 'ENOENT') return 'it is not found. No shell is involved, so give its arguments as separate words';
  if (code === 'EACCES') return 'it is not executable';
  if (!code && args.some((arg) => /[\r\n]/.test(arg))) return 'a .cmd file cannot take an argument with a line break';
  if (code !== 'E2BIG') return code ?? 'the cause is unknown';
  const [longest] = entries.sort(([, first], [, second]) => second.length - first.length)[0] ?? [];
  return `the environment is too large for the system. Its longest variable is ${longest}`;
}

export class StartError extends Error {
  readonly isNotFound: boolean;

  constructor({ code }: NodeJS.ErrnoException, launch: Launch) {
    super(`${quote(launch.program)} did not start: ${causeOf(code, launch)}.`);
    this.isNotFound = code === 'ENOENT';
  }
}

/** A terminal sends Ctrl-C to the child too, and many programs take a second one as an order to quit at once. */
function reachesChildItself(signal: NodeJS.Signals): boolean {
  return IS_WINDOWS || (FROM_KEYBOARD.includes(signal) && [0, 1, 2].some(process.getBuiltinModule('node:tty').isatty));
}

function endingOf(child: ChildProcess): Promise<Ending> {
  return new Promise((resolve, reject) => {
    child.on('exit', (code, signal) => resolve(code ?? signal!));
    // A signal that cannot be delivered, as to sudo, is an error too. The child runs on after that one.
    child.on('error', (error: NodeJS.ErrnoException) => error.syscall !== 'kill' && reject(error));
  });
}

/** Starts a program, passes signals on to it, and waits for its end. Throws a `StartError` if it cannot start. */
export async function runChild(launch: Launch): Promise<Ending> {
  const { program, args, env, output } = launch;
  let child: ChildProcess | undefined;
  const relay = (signal: NodeJS.Signals): void => void (reachesChildItself(signal) || child?.kill(signal));
  RELAYED.forEach((signal) => process.on(signal, relay));
  let passedOn;
  try {
    child = (IS_WINDOWS ? spawnOnWindows : spawn)(program, args, { env, stdio: output?.stdio ?? 'inherit' });
    await once(child, 'spawn');
    passedOn = output?.passOn(child);
    return await endingOf(child);
  } catch (error) {
    throw new StartError(error as NodeJS.ErrnoException, launch);
  } finally {
    RELAYED.forEach((signal) => process.off(signal, relay));
    await passedOn;
  }
}
