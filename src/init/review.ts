// The list with which `init` ends: what it guessed, and what it could not put in the schema.
import type { GeneratedSchema } from './generate-schema.js';
import type { ProjectSetup } from './project-setup.js';
import type { ReviewNoteKind, GeneratedVariable } from './spec.js';

/** Most important first. The file has a comment on each variable of a kind that `isMarked`, so a long list is cut. */
const SECTIONS: readonly { kind: ReviewNoteKind; heading: string; isMarked?: true }[] = [
  { kind: 'guessed-required', heading: 'Required, as a guess, because the code uses them with no check' },
  { kind: 'guessed-type', heading: 'Typed by a guess from the name or a sample value' },
  {
    kind: 'compared-boolean',
    heading: 'Booleans, for which envish takes true, yes, on and 1, but the code still compares with',
  },
  { kind: 'required-sometimes', heading: 'Optional, although the code requires them in some cases', isMarked: true },
  {
    kind: 'omitted-default',
    heading: 'No default, because setting the fallback might change what the app does',
    isMarked: true,
  },
  { kind: 'mixed-types', heading: 'Strings, because the code reads them as more than one type', isMarked: true },
  { kind: 'transformed', heading: 'The code converts these by functions of its own, which their specs lack' },
  {
    kind: 'unread',
    heading: 'Not read by the code, so remove them unless a library or a tool reads them',
    isMarked: true,
  },
];

const MAX_MARKED_NAMES = 8;

const ADVICE_ON_FILES = {
  custom:
    "The app loads .env files in its own way. List them in the schema's envFiles, or `envish run` will let the defaults override them.",
  framework: 'Give `envish run` a --mode, or the defaults will override the .env files that the framework loads.',
};

/** Groups the names by what the code compares them with: `'true': A, B; '1': C`. */
function bySpelling(variables: readonly GeneratedVariable[]): string {
  const groups = new Map<string, string[]>();
  for (const { name, reviewNotes } of variables) {
    const { texts = [] } = reviewNotes.find(({ kind }) => kind === 'compared-boolean')!;
    const spellings = texts.map((text) => `'${text}'`).join(' or ');
    if (!groups.has(spellings)) groups.set(spellings, []);
    groups.get(spellings)!.push(name);
  }
  return [...groups].map(([spellings, names]) => `${spellings}: ${names.join(', ')}`).join('; ');
}

export function reviewLines({ variables }: GeneratedSchema, { envLoader }: ProjectSetup): string[] {
  const lines = SECTIONS.flatMap(({ kind, heading, isMarked }) => {
    const noted = variables.filter(({ reviewNotes }) => reviewNotes.some((note) => note.kind === kind));
    if (noted.length === 0) return [];
    if (kind === 'compared-boolean') return [`${heading} ${bySpelling(noted)}.`];
    const shown = isMarked ? noted.slice(0, MAX_MARKED_NAMES) : noted;
    const rest = shown.length < noted.length ? `, and ${noted.length - shown.length} more that the file marks` : '';
    return [`${heading}: ${shown.map(({ name }) => name).join(', ')}${rest}.`];
  });
  const hasDefaults = variables.some(({ spec }) => 'default' in spec || 'defaultIn' in spec);
  return hasDefaults && envLoader && envLoader !== 'plain' ? [...lines, ADVICE_ON_FILES[envLoader]] : lines;
}
