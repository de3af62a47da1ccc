// Decides which fields a provider may supply. Asking the providers is in ask-providers.on-demand.ts.
import { trimAndUnquote } from '../parsers/convert.js';
import { issueAbout } from '../resolver/issues.js';
import type { Provider } from '../resolver/provider-types.js';
import { type Field, namesOf } from './field.js';
import type { LoadContext } from './load-context.js';
import type { FieldLookup } from './look-up-field.js';

/** What one field needs of the providers. */
export interface ProviderRequest {
  readonly field: Field;
  /** The providers that may have it, strongest first. */
  readonly providers: readonly Provider[];
  /** `resolve` takes the field's reference, and `fetch` its names. */
  readonly method: 'resolve' | 'fetch';
  readonly keys: readonly string[];
}

function requestFor(
  field: Field,
  lookup: FieldLookup,
  all: readonly Provider[],
  context: LoadContext,
): ProviderRequest[] {
  if (lookup.status === 'set' && field.variable.options.literal !== true) {
    const reference = trimAndUnquote(lookup.text);
    const provider = all.findLast(({ schemes }) => schemes?.some((scheme) => reference.startsWith(`${scheme}://`)));
    return provider ? [{ field, providers: [provider], method: 'resolve', keys: [reference] }] : [];
  }
  // A browser could not ask for a public variable, and would then disagree with the server.
  if (lookup.status !== 'unset' || field.isPublic) return [];
  const providers = all.filter((provider) => 'fetch' in provider && provider.fetch !== undefined).reverse();
  const alias = context.aliasOf(field);
  const keys = namesOf(field).flatMap((name) => (alias ? [`${name}_${alias}`, name] : name));
  return providers.length > 0 ? [{ field, providers, method: 'fetch', keys }] : [];
}

/** Lists the fields that need a provider, and marks each as unknown until its answer replaces that. */
export function takeProviderRequests(
  lookups: Map<Field, FieldLookup>,
  providers: readonly Provider[] = [],
  context: LoadContext,
): ProviderRequest[] {
  if (providers.length === 0) return [];
  const requests = [...lookups].flatMap(([field, lookup]) => requestFor(field, lookup, providers, context));
  for (const { field, providers: asked } of requests) {
    const lookup = lookups.get(field)!;
    const { key, place } = lookup.status === 'set' ? lookup : { key: field.variable.name, place: undefined };
    const problem = 'is public, but refers to a secret';
    lookups.set(
      field,
      field.isPublic
        ? { status: 'failed', issue: issueAbout(field.variable, { code: 'not-allowed', problem, ...place }) }
        : { status: 'unknown', key, place, provider: asked[0]!.name },
    );
  }
  return requests.filter(({ field }) => !field.isPublic);
}
