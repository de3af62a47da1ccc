import { failDefinition } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { lastingValue, type Outcome } from '../resolver/resolve.js';
import { guardSecrets } from '../secrecy/guard.js';
import { secrecyOf } from '../secrecy/secrecy.js';
import { Call, ifKnown, Unknowable } from './call.js';
import type { Circumstances } from './circumstances.js';
import { type Contents, type Entry, undeclaredGuard } from './config.js';
import { isSection, type Section } from './definition.js';
import type { Computed, Field } from './fields.js';
import { finishSection } from './finish.js';
import type { PartialConfig } from './schema-types.js';
import { whenSet } from './when-set.js';
import { whenUnset } from './when-unset.js';

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, find: () => Value): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key)!;
}

function unknowable(): never {
  throw new Unknowable();
}

/** One pass over a schema. A field is resolved when first needed, so specs can depend on each other in any order. */
export class Evaluation {
  /** `undefined` for a field that is not known here, or depends on one. */
  readonly outcomes = new Map<Field, Outcome | undefined>();
  /** The fields that `allowMissing` let go. */
  readonly excused = new Set<Field>();
  /** What `validate` functions said. */
  readonly brokenRules: Issue[] = [];
  readonly #contents = new Map<Section, Contents>();
  readonly #views = new Map<Section | Contents, PartialConfig>();
  readonly #underway = new Set<Field>();
  readonly #calls: Call[] = [];

  constructor(readonly circumstances: Circumstances) {}

  contentsOf(section: Section): Contents {
    return remembered(this.#contents, section, () => {
      const entries = new Map([...section.members].map(([key, member]) => [key, this.#entryOf(member)]));
      return finishSection(section, entries, this);
    });
  }

  /** Calls one of the schema's functions, and notes what it reads. */
  call(name: string, what: string, compute: (call: Call) => unknown): Call {
    const call = new Call();
    this.#calls.push(call);
    try {
      return call.run(name, what, () => compute(call));
    } finally {
      this.#calls.pop();
    }
  }

  /** A section as the schema's functions read it. */
  viewOf(contents: Contents): PartialConfig {
    const { entries, lacksDerived } = contents;
    return remembered(this.#views, contents, () =>
      this.#view([...entries.keys()], (key) => entries.get(key), lacksDerived),
    );
  }

  #view(keys: readonly string[], entryAt: (key: string) => Entry | undefined, lacksDerived = false): PartialConfig {
    const view = Object.create(undeclaredGuard(keys, lacksDerived ? unknowable : undefined)) as PartialConfig;
    for (const key of keys) {
      const get = (): unknown => {
        const { value, secret, isMissing, section } = entryAt(key) ?? unknowable();
        const call = this.#calls.at(-1);
        call?.taint.note(secret, value);
        if (call && isMissing) call.readMissing = true;
        return section ? this.viewOf(section) : value;
      };
      Object.defineProperty(view, key, { get, enumerable: true });
    }
    // A function may hand the view itself on to the config.
    return guardSecrets(view, (key) => entryAt(key)?.secret ?? false);
  }

  #entryOf(member: Field | Section): Entry | undefined {
    if (isSection(member)) return { section: this.contentsOf(member), secret: false };
    const outcome = remembered(this.outcomes, member, () => this.#resolve(member));
    if (!outcome || outcome.issue || outcome.origin === 'remote file') return undefined;
    const secret = secrecyOf(outcome.secret, member.variable.options.secret);
    return { value: lastingValue(outcome), secret, isMissing: this.excused.has(member) };
  }

  #callFor({ variable, placement: { section } }: Field, what: string, compute: Computed): Call {
    const { members } = section;
    const view = remembered(this.#views, section, () =>
      this.#view([...members.keys()], (key) => this.#entryOf(members.get(key)!)),
    );
    return this.call(variable.name, what, () => compute(view));
  }

  #resolve(field: Field): Outcome | undefined {
    const { circumstances } = this;
    if (circumstances.onClient && !field.isPublic) return undefined;
    if (this.#underway.has(field)) {
      const chain = [...this.#underway, field];
      const cycle = chain.slice(chain.indexOf(field)).map(({ property }) => property);
      failDefinition(`depends on itself: ${cycle.join(' → ')}`, field.variable.name);
    }
    this.#underway.add(field);
    const call = (what: string, compute: Computed): Call => this.#callFor(field, what, compute);
    const outcome = ifKnown(() => whenSet(field, circumstances) ?? whenUnset(field, circumstances, call));
    this.#underway.delete(field);
    // An image may name a secret file that only a running container has.
    const isAbsent = outcome?.issue?.code === 'missing' || outcome?.issue?.code === 'file-missing';
    if (!isAbsent || !circumstances.allowMissing) return outcome;
    this.excused.add(field);
    return { value: undefined, origin: 'unset', secret: field.variable.secret };
  }
}
