import type { ChildProcess } from 'node:child_process';
import { closeSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { candidateOf, isSecretName, type Masker, Matcher, MIN_SECRET_LENGTH } from '../internal.js';
import { printWarning } from '../cli/output.js';
import type { Output } from './child.js';
import type { Checked } from './environment.js';
import { openRealPipes } from './real-pipes.js';

/** How long to wait for processes that the child has left behind, and that hold its output open. */
const GRACE_MS = 1000;
// One character a byte, so that output which is not UTF-8 passes unchanged.
const BYTES = 'latin1';

/** A variable is judged by the schema where it is declared, and else by its name, its text and what it is built from. */
function matcherOf({ source, declared }: Checked): Matcher {
  const declaredTexts = new Map(declared.map(({ name, text }) => [name, text]));
  const others = Object.entries({ ...process.env, ...source.toObject() })
    .filter(([name, text]) => declaredTexts.get(name) !== text)
    .map(([name, text]) => ({ name, text, secret: isSecretName(name) || Boolean(source.isSecret?.(name)) }));
  const matcher = new Matcher([...declared, ...others].map(candidateOf), (form) => [Buffer.from(form).toString(BYTES)]);

  // Only the project's own: any shell has a switch or two with a name like a secret's.
  const isOwn = (name: string): boolean => declaredTexts.has(name) || source.locate?.(name) !== undefined;
  const unmasked = [...matcher.tooShort.keys()].filter((name) => isOwn(name) && !matcher.names.has(name));
  if (unmasked.length > 0) {
    printWarning({ message: `Secrets under ${MIN_SECRET_LENGTH} characters are not masked: ${unmasked.join(', ')}.` });
  }
  return matcher;
}

function passOn(child: ChildProcess, from: Readable, to: Writable, masker: Masker): Promise<void> {
  let hasEnded = false;
  from.setEncoding(BYTES).on('data', (chunk: string) => {
    if (!to.write(masker.write(chunk), BYTES) && !hasEnded) from.pause();
  });
  to.on('drain', () => from.resume());
  // As in `envish run --redact -- yes | head`: the child learns that nobody reads.
  to.on('error', () => from.destroy());
  child.on('exit', () => {
    // What the child wrote is taken in now, however slowly it is read from here.
    hasEnded = true;
    from.resume();
    setTimeout(() => setImmediate(() => from.destroy()), GRACE_MS).unref();
  });
  return new Promise((settle) => from.on('close', () => to.write(masker.end(), BYTES, () => settle())));
}

export function maskedOutput(checked: Checked): Output {
  const matcher = matcherOf(checked);
  const pipes = openRealPipes();
  const [out, err] = pipes;
  return {
    stdio: ['inherit', out?.writer ?? 'pipe', err?.writer ?? 'pipe'],
    passOn(child) {
      pipes.forEach(({ writer }) => closeSync(writer));
      return Promise.all([
        passOn(child, out?.reader ?? child.stdout!, process.stdout, matcher.masker()),
        passOn(child, err?.reader ?? child.stderr!, process.stderr, matcher.masker()),
      ]);
    },
  };
}
