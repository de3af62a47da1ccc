// The source that reads the environment first, and then the .env files.
import { warnOfIssue } from '../../errors/warnings.js';
import { holdsCredentials, isSecretName } from '../../secrecy/secrecy.js';
import { extendSource, type Source } from '../source.js';
import { allInputsOf, canExpand, type Expanded, Expansion, warnOfEscape } from './expansion.js';
import type { EnvFile, OpenOptions, WithEnvFiles } from './open.js';
import { type EnvFileEntry, limitWarnings, readEnvFileEntries } from './read.js';
import type { Warn } from './syntax.js';

export { readEnvFileEntries };

// dotenvx keeps the quotes of a value that it encrypts, so single quotes do not make its ciphertext plain text.
const CIPHERTEXT = /^encrypted:[A-Za-z\d+/]{40}/;

function warnOfCiphertext({ variable, place, text, isLiteral }: EnvFileEntry, warn: Warn): void {
  const isCertain = CIPHERTEXT.test(text);
  if (!isCertain && (isLiteral || !text.startsWith('encrypted:'))) return;
  const remedy = 'Start the program with `dotenvx run`, or set the variable in the environment';
  const hint = isCertain ? remedy : `${remedy}. If the text is meant, put it in single quotes`;
  warn({ ...place, variable, problem: "starts with encrypted:, so it is dotenvx's ciphertext, not the secret", hint });
}

// The answer is kept because each read asks for it, and many values may share one input.
const secretInputs = /* @__PURE__ */ new WeakMap<Expanded, boolean>();

function looksSecret(input: Expanded): boolean {
  if (!secretInputs.has(input)) secretInputs.set(input, isSecretName(input.name) || holdsCredentials(input.text ?? ''));
  return secretInputs.get(input)!;
}

function envFileSource(
  environment: Source,
  entries: ReadonlyMap<string, EnvFileEntry>,
  { expand }: OpenOptions,
  warn: Warn,
): Source {
  /** The entry that gives a variable its value, unless the environment does. */
  const activeEntry = (name: string): EnvFileEntry | undefined =>
    environment.get(name) === undefined ? entries.get(name) : undefined;
  const activeEntries = (): EnvFileEntry[] => [...entries.values()].filter(({ variable }) => activeEntry(variable));

  // The environment is read live, so an expansion is replaced when a variable that it used has changed.
  let expansion: Expansion | undefined;
  const currentExpansion = (): Expansion =>
    expansion?.isStale === false
      ? expansion
      : (expansion = new Expansion((name) => entries.get(name), environment, warn));
  const expanded = (entry: EnvFileEntry | undefined, using?: Expansion): Expanded | undefined =>
    expand && entry && canExpand(entry) ? (using ?? currentExpansion()).expand(entry) : undefined;
  const textOf = (entry: EnvFileEntry, using?: Expansion): string => expanded(entry, using)?.text ?? entry.text;

  // An overridden entry is not checked. Under `dotenvx run`, for one, the environment holds the plain text.
  const first = currentExpansion();
  for (const entry of activeEntries()) {
    warnOfCiphertext(entry, warn);
    if (expand) warnOfEscape(entry, warn);
    expanded(entry, first);
  }

  return extendSource(environment, {
    get: (name) => environment.get(name) ?? (entries.has(name) ? textOf(entries.get(name)!) : undefined),
    toObject() {
      const using = currentExpansion();
      const texts = activeEntries().map((entry) => [entry.variable, textOf(entry, using)] as const);
      return { ...Object.fromEntries(texts), ...environment.toObject() };
    },
    locate: (name) => activeEntry(name)?.place ?? environment.locate?.(name),
    locateOverridden(name) {
      let entry = activeEntry(name) ? entries.get(name)?.overridden : entries.get(name);
      while (entry?.text.trim() === '') entry = entry.overridden;
      return environment.locateOverridden?.(name) ?? entry?.place;
    },
    isFromEnvFile: (name) => activeEntry(name) !== undefined || (environment.isFromEnvFile?.(name) ?? false),
    isSecret(name) {
      const value = expanded(activeEntry(name));
      if (!value) return environment.isSecret?.(name) ?? false;
      return allInputsOf(value).some((input) => looksSecret(input) || environment.isSecret?.(input.name));
    },
    builtFrom(name) {
      const value = expanded(activeEntry(name));
      const outerInputs = (each: string): readonly string[] => environment.builtFrom?.(each) ?? [];
      if (!value) return outerInputs(name);
      return [...new Set(allInputsOf(value).flatMap((input) => [input.name, ...outerInputs(input.name)]))];
    },
  });
}

export function loadEnvFiles(envFiles: readonly EnvFile[], options: OpenOptions): WithEnvFiles {
  const { onWarning = warnOfIssue } = options;
  const entries = readEnvFileEntries(envFiles, onWarning);
  const warn = limitWarnings(onWarning);
  return (environment) => envFileSource(environment, entries, options, warn);
}
