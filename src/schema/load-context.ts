import { envFromSource } from '../helpers/env.js';
import { host, node } from '../host/index.js';
import { trimAndUnquote } from '../parsers/convert.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { openEnvFiles } from '../sources/env-files/open.js';
import { sourceOfEnv } from '../sources/from.js';
import { keepNames } from '../sources/near-miss.js';
import { objectSource } from '../sources/object-source.js';
import { extendSource, type Source } from '../sources/source.js';
import { toVariableName } from '../support/names.js';
import type { CompiledSchema } from './compile-schema.js';
import { type Field, namesOf } from './field.js';
import { chooseGroups } from './groups.js';
import type { LoadOptions } from './schema-types.js';

/** The public options of a load, and the internal ones that the command and the `remote` option set. */
export interface LoadRequest extends LoadOptions {
  /** Wraps the source once it is open, such as to mark some variables as unknown. */
  readonly wrapSource?: (source: Source) => Source;
  /** No provider is asked, and what one might give is unknown. */
  readonly offline?: boolean;
}

/** What holds for the whole of one load. */
export interface LoadContext {
  readonly source: Source;
  readonly groups: ReadonlySet<string>;
  readonly mode: string | undefined;
  /** The mode comes from NODE_ENV, and that is unknown. */
  readonly isModeUnknown: boolean;
  /** Only public variables are read. */
  readonly onClient: boolean;
  readonly allowMissing: boolean | 'until-read';
  /** Every name that is read for a field. */
  readonly declaredNames: ReadonlySet<string>;
  /** Every name that is read for a secret field. */
  readonly secretNames: ReadonlySet<string>;
  /** Whether `derive` may read a variable through its `env`. */
  mayDerive(name: string): boolean;
  aliasOf(field: Field): string | undefined;
  allowsDefaults(field: Field): boolean;
}

/** `window` alone does not mark a browser, because Deno 1 and jsdom have one too. */
function looksLikeServer(): boolean {
  const { window, Deno, process } = globalThis as {
    window?: object;
    Deno?: object;
    process?: { versions?: { node?: string } };
  };
  return Boolean(node ?? Deno ?? process?.versions?.node) || window === undefined;
}

function openSource(request: LoadRequest, onClient: boolean, secretNames: ReadonlySet<string>): Source {
  // A load reads each variable once, so it reads process.env directly. Starting the native reader would take longer.
  const { from = host.environment(), inlined, onWarning, wrapSource } = request;
  // A browser gets the same options as the server, but has none of its files.
  const hasFiles = node !== undefined || !onClient;
  const base = openEnvFiles(hasFiles ? request : { onWarning })(sourceOfEnv(from)?.() ?? objectSource(from));
  const inlinedSource = inlined && objectSource(inlined);
  const source = extendSource(base, {
    get: (name) => base.get(name) ?? inlinedSource?.get(name),
    secretsDir: onClient ? undefined : (request.secretsDir ?? base.secretsDir),
    isSecret: (name) => Boolean(base.isSecret?.(name) || base.builtFrom?.(name).some((part) => secretNames.has(part))),
  });
  return keepNames(wrapSource ? wrapSource(source) : source);
}

function readAllowMissing(source: Source): LoadContext['allowMissing'] {
  const name = 'ENVISH_ALLOW_MISSING';
  const text = trimAndUnquote(source.get(name) ?? host.environment()[name] ?? '').toLowerCase();
  return text === 'until-read' ? text : ['1', 'true', 'yes', 'on'].includes(text);
}

function toAlias(given: unknown): string | undefined {
  if (!given) return undefined;
  return toVariableName((typeof given === 'symbol' ? (given.description ?? '') : `${given as string}`).trim());
}

export function openLoadContext({ fields, groups, hasServerSide }: CompiledSchema, request: LoadRequest): LoadContext {
  const onClient = hasServerSide && !(request.isServer ?? looksLikeServer());
  const secretNames = new Set(fields.filter(({ variable }) => variable.secrecy === 'secret').flatMap(namesOf));
  const source = openSource(request, onClient, secretNames);
  const isModeUnknown = !request.mode && source.isUnknown?.('NODE_ENV') === true;

  // An option that is a function of the environment is called once for a load, not once for each field.
  const results = new Map<unknown, unknown>();
  function valueOf(name: string, option: unknown): unknown {
    if (typeof option !== 'function') return option;
    if (!results.has(option)) {
      const result = (option as (env: unknown) => unknown)(envFromSource(source));
      results.set(option, refusePromise(result, name, 'The schema'));
    }
    return results.get(option);
  }

  return {
    source,
    mode: isModeUnknown ? undefined : request.mode || trimAndUnquote(source.get('NODE_ENV') ?? '') || undefined,
    isModeUnknown,
    groups: chooseGroups(request.groups, source, groups),
    onClient,
    allowMissing: request.allowMissing ?? readAllowMissing(source),
    declaredNames: new Set(fields.flatMap(namesOf)),
    secretNames,
    // A client's config may be loaded on a server, for a build or to render a page. It must get no server variable there.
    mayDerive: (name) =>
      !(onClient && looksLikeServer()) ||
      name === 'NODE_ENV' ||
      fields.some(({ scope }) => scope.publicPrefixes.some((prefix) => name.startsWith(prefix))),
    aliasOf: ({ scope }) => toAlias(valueOf('keyAlias', scope.keyAlias)),
    allowsDefaults: ({ scope }) => Boolean(valueOf('enableDefaults', scope.enableDefaults ?? true)),
  };
}
