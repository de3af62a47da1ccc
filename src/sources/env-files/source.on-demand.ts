// The source that reads the environment first, and then the .env files.
import { needNode } from '../../errors/need-node.js';
import { warnOfIssue } from '../../errors/warnings.js';
import { holdsCredentials, isSecretName } from '../../secrecy/secrecy.js';
import { ciphertextHint } from '../ciphertext.js';
import { extendSource, namesIn, type OnWarning, type Source } from '../source.js';
import { createDecrypter, startsAsCiphertext, warnOfCiphertext, withoutCopiedCiphertext } from './decryption.js';
import { allInputsOf, canExpand, type Expanded, Expansion, warnOfEscape } from './expansion.js';
import type { EnvFile, OpenOptions, WithEnvFiles } from './open.js';
import { type EnvFileEntry, limitWarnings, mergeEntries, type ParsedEnvFile, readEnvFiles, siblingOf } from './read.js';
import type { Warn } from './syntax.js';

// The tools get these from here, so that all the .env code stays in one chunk.
export { encrypt, generatePrivateKey, parsePrivateKey } from '../../encryption/ecies.on-demand.js';
export { openKeyring } from './keyring.js';
export { parseEnvText, valueOfAssignment } from './read.js';
export { findAssignments, withEarlier } from './syntax.js';

// The answer is kept because each read asks for it, and many values may share one input.
const secretInputs = /* @__PURE__ */ new WeakMap<Expanded, boolean>();

function isSecretInput(input: Expanded): boolean {
  const { name, text = '', entry } = input;
  if (!secretInputs.has(input))
    secretInputs.set(input, entry?.isDecrypted || isSecretName(name) || holdsCredentials(text));
  return secretInputs.get(input)!;
}

/** The files are chosen before any is read. So a NODE_ENV in .env chooses the schema's defaults, but not the files. */
function warnOfUnreadMode(
  { variable, place }: EnvFileEntry,
  mode: string,
  files: readonly ParsedEnvFile[],
  warn: Warn,
): void {
  if (!/(?:^|[/\\])\.env(?:\.local)?$/.test(place.file) || !/^[\w-]+$/.test(mode)) return;
  const { absolutePath, exists } = needNode('envFiles');
  const pathOf = (name: string): string => absolutePath(siblingOf(place.file, name));
  const names = [`.env.${mode}`, `.env.${mode}.local`].filter((name) => exists(pathOf(name)));
  if (names.length === 0 || names.some((name) => files.some(({ path }) => absolutePath(path) === pathOf(name)))) return;
  const hint = `The files are chosen before any of them is read. Set ${variable} in the environment`;
  warn({ ...place, variable, problem: `is set only in this file, so ${names[0]} is not read`, hint });
}

interface Loaded {
  readonly files: readonly ParsedEnvFile[];
  readonly entries: ReadonlyMap<string, EnvFileEntry>;
  readonly warn: Warn;
}

function envFileSource(outer: Source, { files, entries, warn }: Loaded, { expand, mode }: OpenOptions): Source {
  const isEncrypted = files.some((file) => file.entries.some(startsAsCiphertext));
  const environment = isEncrypted ? withoutCopiedCiphertext(outer, files) : outer;
  const decrypt = isEncrypted ? createDecrypter(files, outer, warn) : undefined;
  const decrypted = (entry: EnvFileEntry | undefined): EnvFileEntry | undefined => entry && (decrypt?.(entry) ?? entry);

  /** The entry that gives a variable its value, unless the environment does. */
  function activeEntry(name: string): EnvFileEntry | undefined {
    const entry = entries.get(name);
    return entry && environment.get(name) === undefined ? entry : undefined;
  }

  // The environment is read live, so an expansion is replaced when a variable that it used has changed.
  let expansion: Expansion | undefined;
  function currentExpansion(): Expansion {
    if (expansion?.isStale === false) return expansion;
    // An entry that refers to itself reads the entry that it overrides.
    const entryOf = (name: string, from: EnvFileEntry): EnvFileEntry | undefined =>
      decrypted(name === from.variable ? from.overridden : entries.get(name));
    return (expansion = new Expansion(entryOf, environment, warn));
  }

  function expanded(entry: EnvFileEntry, using?: Expansion): Expanded | undefined {
    return expand && canExpand(entry) ? (using ?? currentExpansion()).expand(entry) : undefined;
  }

  function textOf(entry: EnvFileEntry | undefined, using?: Expansion): string | undefined {
    return entry && (expanded(entry, using)?.text ?? entry.text);
  }

  function inputsOf(entry: EnvFileEntry): Expanded[] {
    const value = expanded(entry);
    return value ? allInputsOf(value) : [];
  }

  // Mistakes in references are reported now. An overridden entry is not checked, and ciphertext waits for its read.
  const first = currentExpansion();
  for (const entry of expand ? entries.values() : []) {
    if (!entry.text.includes('$') || !activeEntry(entry.variable)) continue;
    warnOfEscape(entry, warn);
    expanded(entry, first);
  }
  const nodeEnv = mode ? undefined : activeEntry('NODE_ENV');
  if (nodeEnv) warnOfUnreadMode(nodeEnv, nodeEnv.text, files, warn);

  return extendSource(environment, {
    get: (name) => environment.get(name) ?? textOf(decrypted(entries.get(name))),
    names: () => [...new Set([...entries.keys(), ...namesIn(environment)])],
    toObject() {
      const using = currentExpansion();
      const pairs = [...entries.keys()].flatMap((name) => {
        const entry = decrypted(activeEntry(name));
        if (entry?.whyEncrypted) warnOfCiphertext(entry, entry.whyEncrypted, warn);
        return entry ? [[name, textOf(entry, using)!] as const] : [];
      });
      return { ...Object.fromEntries(pairs), ...environment.toObject() };
    },
    locate: (name) => activeEntry(name)?.place ?? environment.locate?.(name),
    locateOverridden(name) {
      let entry = activeEntry(name) ? entries.get(name)?.overridden : entries.get(name);
      while (entry?.text.trim() === '') entry = entry.overridden;
      return environment.locateOverridden?.(name) ?? entry?.place;
    },
    isFromEnvFile: (name) => activeEntry(name) !== undefined || (environment.isFromEnvFile?.(name) ?? false),
    whyEncrypted(name) {
      const entry = decrypted(activeEntry(name));
      if (!entry) return environment.whyEncrypted?.(name);
      for (const input of inputsOf(entry)) {
        const hint =
          input.entry?.whyEncrypted ??
          (input.inputs.size === 0 && ciphertextHint(input.name, input.text ?? '', environment));
        if (hint) return `It is built from ${input.name}, which is encrypted. ${hint}`;
      }
      return entry.whyEncrypted;
    },
    isSecret(name) {
      const entry = decrypted(activeEntry(name));
      if (!entry) return environment.isSecret?.(name) ?? false;
      return (
        entry.isDecrypted || inputsOf(entry).some((input) => isSecretInput(input) || environment.isSecret?.(input.name))
      );
    },
    builtFrom(name) {
      const entry = decrypted(activeEntry(name));
      const outerInputs = (each: string): readonly string[] => environment.builtFrom?.(each) ?? [];
      if (!entry) return outerInputs(name);
      return [...new Set(inputsOf(entry).flatMap((input) => [input.name, ...outerInputs(input.name)]))];
    },
  });
}

export function loadEnvFiles(envFiles: readonly EnvFile[], options: OpenOptions): WithEnvFiles {
  const { onWarning = warnOfIssue } = options;
  const files = readEnvFiles(envFiles, onWarning);
  const loaded = { files, entries: mergeEntries(files), warn: limitWarnings(onWarning) };
  return (environment) => envFileSource(environment, loaded, options);
}

/** For each name, the entry of the last file that sets it. Nothing is decrypted or expanded. */
export function readEnvFileEntries(envFiles: readonly EnvFile[], onWarning: OnWarning): Map<string, EnvFileEntry> {
  return mergeEntries(readEnvFiles(envFiles, onWarning));
}
