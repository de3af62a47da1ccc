import { envFromSource } from '../helpers/env.js';
import { failDefinition } from '../errors/errors.js';
import { host, node } from '../host/index.js';
import { openEnvFiles } from '../sources/env-files.js';
import { sourceOfEnv } from '../sources/from.js';
import { keepNames } from '../sources/near-miss.js';
import { objectSource } from '../sources/object-source.js';
import { extendSource, type Source } from '../sources/source.js';
import { toVariableName } from '../support/names.js';
import { trimAndUnquote } from '../parsers/convert.js';
import { refusePromise } from '../parsers/standard-schema.js';
import type { Definition } from './definition.js';
import { type Field, namesOf } from './fields.js';
import { chooseGroups } from './groups.js';
import type { CheckOptions } from './schema-types.js';

/** What holds for one reading of a schema. */
export interface Circumstances {
  readonly source: Source;
  readonly groups: ReadonlySet<string>;
  /** `null` when NODE_ENV is another machine's to set. */
  readonly mode: string | undefined | null;
  /** Only public variables are read. */
  readonly onClient: boolean;
  readonly allowMissing: boolean;
  readonly secretNames: ReadonlySet<string>;
  aliasOf(field: Field): string | undefined;
  allowsDefaults(field: Field): boolean;
}

/** Deno 1 and jsdom have a window too. */
function looksLikeServer(): boolean {
  const { window, Deno, process } = globalThis as {
    window?: object;
    Deno?: object;
    process?: { versions?: { node?: string } };
  };
  return Boolean(node ?? Deno ?? process?.versions?.node) || window === undefined;
}

function overInlined(source: Source, inlined: object): Source {
  // Another machine's were fixed by its build, which is not to be seen from here.
  if (source.remote) {
    const isUnknown = (name: string): boolean =>
      source.isUnknown?.(name) === true || (Object.hasOwn(inlined, name) && source.get(name) === undefined);
    return extendSource(source, { isUnknown });
  }
  const below = objectSource(inlined);
  return extendSource(source, { get: (name) => source.get(name) ?? below.get(name) });
}

function openSource(options: CheckOptions, onClient: boolean, secretNames: ReadonlySet<string>): Source {
  // Not the native reader: a load reads each variable once, which would not repay loading the addon.
  const { from = host.environment(), inlined, onWarning } = options;
  // A browser shares its options with the server, but none of the files.
  const hasFiles = node !== undefined || !onClient;
  const base = openEnvFiles(hasFiles ? options : { onWarning })(sourceOfEnv(from)?.() ?? objectSource(from));
  const source = extendSource(base, {
    remote: options.remote ?? base.remote,
    secretsDir: onClient ? undefined : (options.secretsDir ?? base.secretsDir),
    isSecret: (name) => Boolean(base.isSecret?.(name) || base.builtFrom?.(name).some((part) => secretNames.has(part))),
  });
  return keepNames(inlined ? overInlined(source, inlined) : source);
}

function isMissingAllowed(source: Source): boolean {
  const name = 'ENVISH_ALLOW_MISSING';
  return (
    !source.remote && /^(?:1|true|yes|on)$/i.test(trimAndUnquote(source.get(name) ?? host.environment()[name] ?? ''))
  );
}

function toAlias(given: unknown): string | undefined {
  if (typeof given === 'string') return toVariableName(given.trim());
  if (given === undefined || given === null || given === false) return undefined;
  return failDefinition(
    `has a keyAlias function that gives no string, but a value of type ${typeof given}`,
    'The schema',
  );
}

export function circumstancesOf({ fields, groups, hasServerSide }: Definition, options: CheckOptions): Circumstances {
  const onClient = hasServerSide && !(options.isServer ?? looksLikeServer());
  const secretNames = new Set(fields.filter(({ variable }) => variable.secret).flatMap(namesOf));
  const source = openSource(options, onClient, secretNames);
  const settled = new Map<unknown, unknown>();
  function settle(what: string, option: unknown): unknown {
    if (typeof option !== 'function') return option;
    if (!settled.has(option))
      settled.set(
        option,
        refusePromise((option as (env: unknown) => unknown)(envFromSource(source)), what, 'The schema'),
      );
    return settled.get(option);
  }
  const nodeEnv = (): string | null =>
    source.isUnknown?.('NODE_ENV') ? null : trimAndUnquote(source.get('NODE_ENV') ?? '');
  const mode = options.mode || nodeEnv();
  return {
    source,
    groups: chooseGroups(options.groups, source, groups),
    mode: mode === '' ? undefined : mode,
    onClient,
    allowMissing: options.allowMissing ?? isMissingAllowed(source),
    secretNames,
    aliasOf: ({ placement }) => toAlias(settle('keyAlias', placement.keyAlias)),
    allowsDefaults: ({ placement }) => Boolean(settle('enableDefaults', placement.enableDefaults ?? true)),
  };
}
