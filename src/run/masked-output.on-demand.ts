import { type ChildProcess, execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { candidateOf, isSecretName, type Masker, Matcher, MIN_SECRET_LENGTH, REDACTED } from '../internal.js';
import type { Output } from './child.js';
import type { ChildEnvironment } from './environment.js';
import type { Warn } from './schema-check.on-demand.js';

/** How long to wait for processes that the child has left behind, and that hold its output open. */
const GRACE_MS = 1000;
// One character a byte, so that output which is not UTF-8 passes unchanged.
const BYTES = 'latin1';

/** A text as UTF-8 and as UTF-16. Without the zero byte at its edge, Latin text is the same in both byte orders. */
function encodingsOf(text: string): string[] {
  const wide = Buffer.from(text, 'utf16le');
  const [little, big] = [wide.toString(BYTES).replace(/\0$/, ''), wide.swap16().toString(BYTES).replace(/^\0/, '')];
  return [Buffer.from(text).toString(BYTES), little, big];
}

/** In UTF-16 the replacement is UTF-16 too. Its length is odd when the pattern's is, so the rest stays aligned. */
function replacementFor(pattern: string): string {
  return pattern.includes('\0') ? [...REDACTED].join('\0') + (pattern.length % 2 === 0 ? '\0' : '') : REDACTED;
}

/** The schema says which declared variables are secret. For the others, their name, text and origin do. */
function matcherOf({ variables, source, declared }: ChildEnvironment, warn: Warn): Matcher {
  const declaredTexts = new Map(declared.map(({ name, text }) => [name, text]));
  const others = Object.entries(variables)
    .filter(([name, text]) => declaredTexts.get(name) !== text)
    .map(([name, text]) => ({ name, text, secret: isSecretName(name) || Boolean(source.isSecret?.(name)) }));
  const matcher = new Matcher([...declared, ...others].map(candidateOf), { encode: encodingsOf });

  // Only the project's own variables are named, since any shell has a short setting with a name like a secret's.
  const isOwn = (name: string): boolean => declaredTexts.has(name) || source.locate?.(name) !== undefined;
  const unmasked = [...matcher.tooShort].filter((name) => isOwn(name) && !matcher.names.has(name));
  if (unmasked.length > 0) {
    warn({ message: `Secrets under ${MIN_SECRET_LENGTH} characters are not masked: ${unmasked.join(', ')}.` });
  }
  return matcher;
}

interface Pipe {
  readonly reader: Socket;
  /** The descriptor of the end that the child gets. */
  readonly writer: number;
}

/**
 * What Node gives a child as a pipe is a socket, and on Linux `echo > /dev/stderr` fails on one. So this makes two
 * named pipes, and removes the names at once. It gives none where it cannot, as in an image without mkfifo.
 */
function openNamedPipes(): Pipe[] {
  if (process.platform !== 'linux') return [];
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'envish-'));
    const paths = [join(folder, 'out'), join(folder, 'err')];
    execFileSync('mkfifo', paths, { stdio: 'ignore' });
    return paths.map((path) => ({
      reader: new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false }),
      writer: openSync(path, constants.O_WRONLY),
    }));
  } catch {
    return [];
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

function passOn(child: ChildProcess, from: Readable, to: Writable, masker: Masker): Promise<void> {
  let hasEnded = false;
  from.setEncoding(BYTES).on('data', (chunk: string) => {
    if (!to.write(masker.write(chunk), BYTES) && !hasEnded) from.pause();
  });
  to.on('drain', () => from.resume());
  // Closing the pipe tells the child that nobody reads, as in `envish run --redact -- yes | head`.
  to.on('error', () => from.destroy());
  child.on('exit', () => {
    // Read the rest at once, even if our own reader is slow, or the timer would cut it off.
    hasEnded = true;
    from.resume();
    setTimeout(() => setImmediate(() => from.destroy()), GRACE_MS).unref();
  });
  return new Promise((settle) => from.on('close', () => to.write(masker.end(), BYTES, () => settle())));
}

/** Passes a child's output on to this process's, with the secrets of its environment masked. */
export function maskedOutput(environment: ChildEnvironment, warn: Warn): Output {
  const matcher = matcherOf(environment, warn);
  const pipes = openNamedPipes();
  const [out, err] = pipes;
  return {
    stdio: ['inherit', out?.writer ?? 'pipe', err?.writer ?? 'pipe'],
    passOn(child) {
      pipes.forEach(({ writer }) => closeSync(writer));
      return Promise.all([
        passOn(child, out?.reader ?? child.stdout!, process.stdout, matcher.masker(replacementFor)),
        passOn(child, err?.reader ?? child.stderr!, process.stderr, matcher.masker(replacementFor)),
      ]);
    },
  };
}
