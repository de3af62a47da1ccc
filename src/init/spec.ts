// Writes one variable's spec. Each option is kept only if a real schema takes it, and still accepts the files' values.
import type { VariableUsage } from '../extract/index.js';
import { defineSchema, DefinitionError } from '../index.js';
import { holdsCredentials, isSecretName, SECRET_SHAPE } from '../internal.js';
import { guessedTypes, provenTypes } from './choose-type.js';
import { activeEntries, type Evidence, exampleComment, textsSeen, textsSet } from './evidence.js';
import { isSetByRuntime } from './platforms.js';

export type GeneratedSpec = { readonly as: string } & Readonly<Record<string, unknown>>;

export type ReviewNoteKind =
  | 'unread'
  | 'guessed-type'
  | 'guessed-required'
  | 'mixed-types'
  | 'transformed'
  | 'omitted-default'
  | 'required-sometimes'
  | 'compared-boolean';

/** Something about a spec that a person should review. `texts` are values from the code that are safe to show. */
export interface ReviewNote {
  readonly kind: ReviewNoteKind;
  readonly texts?: readonly string[];
}

export interface GeneratedVariable {
  readonly name: string;
  readonly spec: GeneratedSpec;
  readonly reviewNotes: readonly ReviewNote[];
}

const NUMBER_TYPES = ['integer', 'float', 'port'];
const MAX_PORT = 65_535;
const FALSEY_WORD = /^(?:false|no|off|disabled|[0nf])$/i;
/** A shorter value may occur in a comment by chance. */
const MIN_QUOTED_LENGTH = 6;

function accepts(spec: GeneratedSpec, texts: readonly string[]): boolean {
  try {
    const schema = defineSchema({ A: { ...spec, required: false } as { as: 'string' } });
    return [undefined, ...texts].every(
      (A) => schema.check({ from: { A }, remote: true, onWarning: () => undefined }).ok,
    );
  } catch (error) {
    if (error instanceof DefinitionError) return false;
    throw error;
  }
}

/** A text as one would write it for the type: `3000` for a port, not `'3000'`. */
function asWritten(type: string, text: string): unknown {
  if (NUMBER_TYPES.includes(type) && String(Number(text)) === text) return Number(text);
  if (type === 'boolean' && /^(?:true|false)$/.test(text)) return text === 'true';
  if (type !== 'json') return text;
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && JSON.stringify(value) === text ? value : text;
  } catch {
    return text;
  }
}

export function isSecret({ name, usage = {} }: Evidence): boolean {
  // This prefix only says that a variable is not public.
  const bare = name.replace(/^N[EU]XT_PRIVATE_/, '');
  const hasSecretFallback = usage.fallbacks?.some((text) => SECRET_SHAPE.test(text)) === true;
  return usage.secret === true || hasSecretFallback || (isSecretName(bare) && usage.type !== 'boolean');
}

/** The limits that the code declares, as alternatives to try in turn. */
function limitsOf({ type = 'string', choices = [], ignoresCase, min, max }: VariableUsage, as: string): object[] {
  const texts = as === 'boolean' ? [] : [...new Set(choices.map(String))].filter(Boolean);
  const fromSet = texts.map((text) => asWritten(as, text));
  if (fromSet.length > 0) return [...(ignoresCase ? [] : [{ fromSet }]), { fromSet, ignoreCase: true }];
  if (type !== as && !(as === 'port' && NUMBER_TYPES.includes(type))) return [];
  // Empty text counts as unset already.
  if (as === 'string') return [{ min: min === 1 ? undefined : min, max }];
  if (as === 'port') return [{ min: min === 0 ? undefined : min, max: max === MAX_PORT ? undefined : max }];
  return NUMBER_TYPES.includes(as) ? [{ min, max }] : [];
}

/** The default, if every read of the variable behaves the same with it as with the variable unset. */
function defaultsOf(evidence: Evidence, as: string): object[] {
  const { name, usage = {} } = evidence;
  const { safeDefaults = [], defaultText: fallback, devDefault } = usage;
  if (isSetByRuntime(name) || evidence.isReadByLibrary || usage.isRequiredSometimes) return [];
  if (usage.requirement === 'required') {
    const inDevelopment = asWritten(as, String(devDefault));
    const isWritable = devDefault !== undefined && !holdsCredentials(String(devDefault));
    return isWritable ? [{ defaultIn: { development: inDevelopment, test: inDevelopment } }] : [];
  }
  // With both kinds of default, envalid uses `devDefault` in every mode but production, which `defaultIn` cannot say.
  if (devDefault !== undefined) return [];
  // `A !== '0'` behaves the same for both words, and means true.
  const isOnByDefault = usage.comparedWith?.every((word) => FALSEY_WORD.test(word));
  const candidates =
    as === 'boolean' ? [fallback, ...(isOnByDefault ? ['true', 'false'] : ['false', 'true'])] : [fallback];
  const text = candidates.find((each) => each !== undefined && safeDefaults.includes(each));
  if (text === undefined || holdsCredentials(text) || (text === '' && (as !== 'string' || !usage.isDeclared)))
    return [];
  // A schema gives the default for empty text too. Code that has `??` does not, which matters where a file has a blank.
  const isBlankInFile = activeEntries(evidence).some((entry) => entry.text === '');
  const keepsBlank = isBlankInFile && !safeDefaults.includes('');
  if (keepsBlank && (as !== 'string' || usage.choices || usage.min)) return [];
  return [{ default: asWritten(as, text), allowEmpty: keepsBlank || undefined }];
}

/** A comment is not used if it quotes a secret, or a value that only the developer's own .env has. */
function descriptionOf(evidence: Evidence, secret: boolean): string | undefined {
  const { name, usage = {}, local, examples } = evidence;
  const own = local?.text ?? '';
  const isPrivate = !examples.some((entry) => entry?.text === own) && own !== usage.defaultText;
  const hidden = [
    ...(secret ? (usage.fallbacks ?? []) : []).filter(Boolean),
    ...(secret ? textsSeen(evidence) : isPrivate ? [own] : []).filter(({ length }) => length >= MIN_QUOTED_LENGTH),
  ];
  return [usage.description, exampleComment(evidence), usage.comment].find(
    (text) => text && text !== name && !holdsCredentials(text) && !hidden.some((value) => text.includes(value)),
  );
}

function reviewNotesFor(
  evidence: Evidence,
  spec: GeneratedSpec,
  isTypeGuessed: boolean,
  secret: boolean,
): ReviewNote[] {
  const { name, usage } = evidence;
  if (!usage) return evidence.isReadByLibrary ? [] : [{ kind: 'unread' }];
  const fallbacks = [...new Set(usage.fallbacks)].filter(Boolean);
  const shown = secret || fallbacks.some((text) => holdsCredentials(text)) ? [] : fallbacks;
  const lostDefault = (fallbacks.length > 0 || usage.hasComputedDefault) && !('default' in spec || 'defaultIn' in spec);
  const comparedWith = spec.as === 'boolean' ? usage.comparedWith : undefined;
  const reviewNotes: (ReviewNote | false | undefined)[] = [
    usage.hasMixedTypes && { kind: 'mixed-types' },
    usage.isTransformed && { kind: 'transformed' },
    isTypeGuessed && { kind: 'guessed-type' },
    lostDefault && spec.required === false && !isSetByRuntime(name) && { kind: 'omitted-default', texts: shown },
    spec.required === false &&
      (usage.isRequiredSometimes || usage.devDefault !== undefined || usage.requirement === 'required-when-used') && {
        kind: 'required-sometimes',
      },
    spec.required === undefined &&
      !('default' in spec) &&
      usage.requirement !== 'required' && { kind: 'guessed-required' },
    Boolean(comparedWith?.length) && { kind: 'compared-boolean', texts: comparedWith },
  ];
  return reviewNotes.filter((note) => typeof note === 'object');
}

export function generateVariable(evidence: Evidence, isRequired: boolean): GeneratedVariable {
  const { name, usage = {}, hasSecretFile, isPublic } = evidence;
  const secret = isSecret(evidence);
  const texts = textsSet(evidence);
  const extend = (spec: GeneratedSpec, alternatives: readonly object[]): GeneratedSpec =>
    alternatives.map((options) => ({ ...spec, ...options })).find((each) => accepts(each, texts)) ?? spec;

  const proven = provenTypes(evidence).find((as) => accepts({ as }, texts));
  const as = proven ?? guessedTypes(evidence, secret).find((as) => accepts({ as }, textsSeen(evidence))) ?? 'string';
  const listsSecrets = usage.choices?.some((choice) => secret || holdsCredentials(String(choice)));
  const limited = extend({ as }, listsSecrets ? [] : limitsOf(usage, as));
  const withDefault = extend(limited, secret ? [] : defaultsOf(evidence, as));
  // Outside production the app starts without it, so it cannot be required unless `defaultIn` was written.
  const lostDevDefault = usage.devDefault !== undefined && !('defaultIn' in withDefault);
  // The app starts with the blank that its own .env has, so the schema must not call the variable missing.
  const keepsBlank = isRequired && usage.acceptsEmpty && evidence.local?.text === '';
  const spec = {
    ...withDefault,
    ...(keepsBlank && { allowEmpty: true }),
    required: 'default' in withDefault || (isRequired && !lostDevDefault) ? undefined : false,
    // With `secret`, `check` would open the file that an example only names.
    secret: secret && !hasSecretFile && !isPublic ? true : undefined,
    description: descriptionOf(evidence, secret),
  };
  return { name, spec, reviewNotes: reviewNotesFor(evidence, spec, !proven && as !== 'string', secret) };
}
