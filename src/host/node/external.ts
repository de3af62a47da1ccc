// What envish/providers needs from Node: other programs, and packages that the app has installed.
import type { External, ProgramResult } from '../external-types.js';

const MAX_STDERR_BYTES = 4096;

function runProgram(
  program: string,
  args: readonly string[],
  limit: number,
  signal: AbortSignal,
): Promise<ProgramResult> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const { spawn } = process.getBuiltinModule('node:child_process');
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    const stdout: Buffer[] = [];
    let stdoutBytes = 0;
    let stderr = '';

    function stop(): void {
      signal.removeEventListener('abort', onAbort);
      child.kill('SIGKILL');
      // A process that the program started may hold the pipes open, which would keep ours alive.
      child.stdout?.destroy();
      child.stderr?.destroy();
    }
    function onAbort(): void {
      stop();
      reject(signal.reason as Error);
    }
    function end(result: ProgramResult): void {
      stop();
      resolve(result);
    }

    signal.addEventListener('abort', onAbort);
    child.on('error', ({ code = 'unknown cause' }: NodeJS.ErrnoException) => end({ kind: 'not-started', code }));
    child.on('close', (status, endedBy) =>
      end({ kind: 'exited', status: status ?? String(endedBy), stdout: Buffer.concat(stdout), stderr }),
    );
    child.stdout?.on('data', (chunk: Buffer) => {
      stdoutBytes += chunk.length;
      if (stdoutBytes > limit) end({ kind: 'too-large' });
      else stdout.push(chunk);
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      if (stderr.length < MAX_STDERR_BYTES) stderr += text;
    });
  });
}

/** The files from which Node may find the app's packages: the main script, the working folder, and envish itself. */
function resolutionBases(): string[] {
  const { existsSync, realpathSync } = process.getBuiltinModule('node:fs');
  const main = process.argv[1];
  return [
    ...(main && existsSync(main) ? [realpathSync(main)] : []),
    process.getBuiltinModule('node:path').resolve('package.json'),
    ...(typeof __filename === 'string' && existsSync(__filename) ? [realpathSync(__filename)] : []),
  ];
}

// Bundlers do not follow these calls, so an app that lacks the package still builds.
function loadAppPackage(name: string): unknown {
  for (const base of resolutionBases()) {
    const load = process.getBuiltinModule('node:module').createRequire(base);
    try {
      load.resolve(name);
    } catch {
      continue;
    }
    return load(name);
  }
  return undefined;
}

function loadedModulesOf(name: string): unknown[] {
  const path = process.getBuiltinModule('node:path');
  const { cache } = process.getBuiltinModule('node:module').createRequire(path.resolve('package.json'));
  const folder = path.join(path.sep, name, path.sep);
  return Object.entries(cache).flatMap(([file, loaded]) => (file.includes(folder) ? [loaded?.exports as unknown] : []));
}

/** `undefined` on the web host. */
export const external: External | undefined = {
  runProgram,
  loadAppPackage,
  loadedModulesOf,
};
