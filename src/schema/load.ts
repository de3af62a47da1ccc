// The load sequence: open the sources, look up each field, ask the providers, resolve each field, validate, derive, freeze.
import { DefinitionError, EnvError, failDefinition, reportOf, ValidationError } from '../errors/errors.js';
import { createIssue, type Issue } from '../errors/issues.js';
import { env } from '../helpers/env.js';
import { host } from '../host/index.js';
import type { Outcome } from '../resolver/resolve.js';
import { askProviders } from './ask-providers.on-demand.js';
import { Callbacks } from './callbacks.js';
import { type CompiledSchema, isSection, type Section } from './compile-schema.js';
import type { LoadedSection } from './config.js';
import { NOT_DERIVED, runDerive } from './derive.js';
import type { Field } from './field.js';
import { type LoadContext, type LoadRequest, openLoadContext } from './load-context.js';
import { warnAboutLoad } from './load-warnings.js';
import { type FieldLookup, lookUpField } from './look-up-field.js';
import { type ProviderRequest, takeProviderRequests } from './provider-requests.js';
import { resolveField } from './resolve-field.js';
import type { PartialConfig, SchemaOptions } from './schema-types.js';

/** How many computed defaults may wait on each other. A longer chain would overflow the stack. */
const MAX_DEPENDENCY_DEPTH = 500;

export interface LoadResult {
  readonly outcomes: ReadonlyMap<Field, Outcome>;
  readonly issues: readonly Issue[];
  /** The groups that were chosen. */
  readonly groups: readonly string[];
  /** The values. There are none when there is an issue. */
  readonly root?: LoadedSection;
  /** What stopped the load before it reached the fields, such as a missing .env file. */
  readonly error?: EnvError;
}

/** A load whose sources are open and whose fields are looked up. */
interface OpenLoad {
  readonly context: LoadContext;
  readonly lookups: Map<Field, FieldLookup>;
  readonly providerRequests: readonly ProviderRequest[];
}

function open(schema: CompiledSchema, request: LoadRequest): OpenLoad {
  const context = openLoadContext(schema, request);
  const lookups = new Map(schema.fields.map((field) => [field, lookUpField(field, context)]));
  const providerRequests = takeProviderRequests(lookups, request.providers, context);
  return { context, lookups, providerRequests: request.offline ? [] : providerRequests };
}

/** Bad config gives issues, even where it stops the load early. Only a mistake in the program throws. */
function stoppedBy(error: unknown): LoadResult {
  if (!(error instanceof EnvError) || error instanceof DefinitionError) throw error;
  return { outcomes: new Map(), groups: [], issues: error.issues, error };
}

function refuseSynchronousLoad({ field, providers }: ProviderRequest, method: string): never {
  const call = method === 'load' ? 'loadAsync()' : `${method}Async() or loadAsync()`;
  const problem = `may come from ${providers[0]!.name}, which cannot be asked synchronously. Call ${call}`;
  return failDefinition(problem, field.variable.name);
}

/** Reads the environment against a schema. `method` is the schema's method that was called. */
export function load(schema: CompiledSchema, request: LoadRequest, method = 'load'): LoadResult {
  try {
    const { context, lookups, providerRequests } = open(schema, request);
    if (providerRequests[0]) refuseSynchronousLoad(providerRequests[0], method);
    return new Loader(context, lookups).load(schema);
  } catch (error) {
    return stoppedBy(error);
  }
}

/** The same load, with one more step: it asks the providers for references and unset variables. */
export async function loadAsync(schema: CompiledSchema, request: LoadRequest): Promise<LoadResult> {
  try {
    const { context, lookups, providerRequests } = open(schema, request);
    if (providerRequests.length > 0) await askProviders(providerRequests, lookups, request);
    return new Loader(context, lookups).load(schema);
  } catch (error) {
    return stoppedBy(error);
  }
}

/** Turns the look-ups into values. A field is resolved when first needed, so specs may read each other in any order. */
class Loader {
  readonly #outcomes = new Map<Field, Outcome>();
  readonly #sections = new Map<Section, LoadedSection>();
  readonly #views = new Map<Section, PartialConfig>();
  readonly #resolving = new Set<Field>();
  readonly #validateIssues: Issue[] = [];
  readonly #callbacks = new Callbacks();

  constructor(
    readonly context: LoadContext,
    readonly lookups: ReadonlyMap<Field, FieldLookup>,
  ) {}

  load({ root, fields }: CompiledSchema): LoadResult {
    const loaded = this.#loadSection(root);
    const outcomes = this.#outcomes;
    warnAboutLoad(outcomes, this.context);
    // Two properties may read one variable, and that is one problem.
    const issuesByName = new Map<string, Issue>();
    for (const field of fields) {
      const { status, issue } = outcomes.get(field)!;
      if (status === 'failed') issuesByName.set(field.variable.name, issue!);
    }
    const issues = [...issuesByName.values(), ...this.#validateIssues];
    return { outcomes, issues, groups: [...this.context.groups], root: issues.length > 0 ? undefined : loaded };
  }

  #loadMember(section: Section, key: string): Outcome | LoadedSection | undefined {
    const member = section.members.get(key);
    if (!member) return undefined;
    if (isSection<Section>(member)) return this.#sections.get(member) ?? this.#loadSection(member);
    return this.#outcomes.get(member) ?? this.#resolveField(member, section);
  }

  /** Resolves a section's members, and then runs the `validate` and `derive` of each schema in it, bases first. */
  #loadSection(section: Section): LoadedSection {
    const declared = new Map([...section.members.keys()].map((key) => [key, this.#loadMember(section, key)!]));
    const layers = [...section.layers];
    let loaded: LoadedSection = { members: declared };
    let isValid = layers.some(({ derive, validate }) => derive ?? validate) && !hasFailure(loaded);
    for (const layer of layers) {
      if (isValid) this.#validate(layer, loaded);
      if (!layer.derive) continue;
      isValid &&= this.#validateIssues.length === 0;
      // Through its `env` argument, derive would take an unknown variable for an unset one.
      const canDerive = isValid && !(this.context.source.isUnknown && hasUnknown(declared));
      const derived = canDerive ? runDerive(layer.derive, loaded, this.context, this.#callbacks) : NOT_DERIVED;
      const clash = layer === layers.at(-1) && [...derived.members.keys()].find((key) => declared.has(key));
      if (clash) failDefinition('is both declared and derived', clash);
      // A declared field wins over what a base derives.
      const members = new Map([...loaded.members, ...derived.members, ...declared]);
      loaded = { members, otherKeys: loaded.otherKeys ?? derived.otherKeys };
    }
    this.#sections.set(section, loaded);
    return loaded;
  }

  #resolveField(field: Field, section: Section): Outcome {
    const { name } = field.variable;
    if (this.#resolving.has(field)) {
      const chain = [...this.#resolving, field].map(({ property }) => property);
      failDefinition(`depends on itself: ${chain.slice(chain.indexOf(field.property)).join(' → ')}`, name);
    }
    if (this.#resolving.size > MAX_DEPENDENCY_DEPTH) {
      const problem = `is at the end of a chain of computed defaults that is deeper than the limit of ${MAX_DEPENDENCY_DEPTH}`;
      failDefinition(`${problem}. Declare each variable before those that read it`, name);
    }
    this.#resolving.add(field);
    const outcome = resolveField(field, this.lookups.get(field)!, this.context, (option, callback) =>
      this.#callbacks.run(name, option, () => callback(this.#viewWhileLoading(section))),
    );
    this.#resolving.delete(field);
    this.#outcomes.set(field, outcome);
    return outcome;
  }

  /** The config that a field's callbacks get. Reading a member of it resolves that member. */
  #viewWhileLoading(section: Section): PartialConfig {
    if (!this.#views.has(section)) {
      const view = this.#callbacks.createView([...section.members.keys()], (key) => this.#loadMember(section, key));
      this.#views.set(section, view);
    }
    return this.#views.get(section)!;
  }

  #validate({ validate }: SchemaOptions, loaded: LoadedSection): void {
    if (!validate) return;
    const run = this.#callbacks.run('The schema', 'validate', () => validate(this.#callbacks.viewOf(loaded) as never));
    if (run.readUnknown || run.readMissing) return;
    for (const message of [run.result].flat().filter(Boolean)) {
      if (typeof message !== 'string') {
        failDefinition('has a validate function that must return messages, or nothing', 'The schema');
      }
      this.#validateIssues.push(createIssue({ code: 'not-allowed', problem: run.mask(message) }));
    }
  }
}

function hasFailure({ members }: LoadedSection): boolean {
  return [...members.values()].some((member) =>
    isSection<LoadedSection>(member) ? hasFailure(member) : member.status === 'failed',
  );
}

function hasUnknown(members: LoadedSection['members']): boolean {
  return [...members.values()].some((member) => !isSection<LoadedSection>(member) && member.status === 'unknown');
}

/** The values of a load that passed, ready to be frozen by `createConfig`. Throws the report of one that did not. */
export function accept({ root, outcomes, issues, error }: LoadResult, { from }: LoadRequest = {}): LoadedSection {
  if (!root) throw error ? reportOf(error) : new ValidationError(issues);
  // `as: 'env'` writes to process.env, but only in a load that read process.env.
  if (from !== undefined && from !== env && from !== host.environment()) return root;
  for (const [{ writesBack, variable }, { found }] of outcomes) {
    if (writesBack && found?.origin === 'alias') host.environment()[variable.name] = found.text;
  }
  return root;
}
