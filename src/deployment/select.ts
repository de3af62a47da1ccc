import { countOf, didYouMean, escapeControls, quote } from '../internal.js';
import { type Target, titleOf } from './target.js';

export interface Selectors {
  /** What the platform calls a target, which is also the name of its flag. */
  readonly noun: 'service' | 'container';
  readonly names: readonly string[];
  readonly images: readonly string[];
}

const MAX_LISTED = 50;

/** `*`, `?` and `[a-c]`. Each piece after a star takes its first match for good, so nothing backtracks. */
function globPattern(glob: string): RegExp {
  const [first, ...rest] = glob.split('*').map((piece) =>
    piece.replace(/\[(!?)((?:[a-z]-[a-z]|\d-\d|\w)+)\]|\W/g, (all, not?: string, set?: string) => {
      const isSet = set !== undefined && [...set.matchAll(/(.)-(.)/g)].every(([, from, to]) => from! <= to!);
      return isSet ? `[${not && '^'}${set}]` : all === '?' ? '.' : all.replace(/\W/g, '\\$&');
    }),
  );
  const last = rest.pop();
  const middle = rest.map((piece, index) => `(?=(?<p${index}>.*?${piece}))\\k<p${index}>`).join('');
  return new RegExp(`^${first}${middle}${last === undefined ? '' : `.*${last}`}$`, 's');
}

/** A selector with one slash meets the last two parts of a name, and so on. */
function nameMatcher(glob: string): (target: Target) => boolean {
  const [pattern, parts] = [globPattern(glob), glob.split('/').length];
  return ({ name, dormant }) => (dormant ? name === glob : pattern.test(name.split('/').slice(-parts).join('/')));
}

/** The registry, the tag and the digest may each be left out. */
function imageMatcher(glob: string): (target: Target) => boolean {
  const [pattern, parts] = [globPattern(glob), glob.split('/').length];
  return ({ image }) => {
    const [tagged = ''] = image?.split('@') ?? [];
    const forms = image === undefined ? [] : [image, tagged, tagged.replace(/:[^:/]*$/, '')];
    return forms.some((form) => pattern.test(form) || pattern.test(form.split('/').slice(-parts).join('/')));
  };
}

function listing(targets: readonly Target[]): string[] {
  const lines = targets.slice(0, MAX_LISTED).map(({ name, image, dormant }) => {
    const details = [image, dormant && 'its profile is off'].filter(Boolean).join(', ');
    return `  ${titleOf(name)}${details && ` (${escapeControls(details)})`}`;
  });
  return targets.length > MAX_LISTED ? [...lines, `  and ${targets.length - MAX_LISTED} more`] : lines;
}

/** The chosen targets, or else a message that says why there are none. */
export function select(all: readonly Target[], { noun, names, images }: Selectors): Target[] | { refusal: string } {
  const refuse = (cause: string): { refusal: string } => ({ refusal: [cause, ...listing(all)].join('\n') });
  if (all.length === 0) return refuse(`The files hold no ${noun}.`);
  const [byName, byImage] = [names.map(nameMatcher), images.map(imageMatcher)];
  const chosen = all.filter(
    (target) =>
      (names.length > 0 ? byName.some((matches) => matches(target)) : !target.dormant) &&
      (images.length === 0 || byImage.some((matches) => matches(target))),
  );
  const name = names.find((_, index) => !all.some(byName[index]!));
  const image = images.find((_, index) => !chosen.some(byImage[index]!));
  if (name !== undefined) {
    const advice = didYouMean(name, new Set(all.map((target) => target.name.split('/').at(-1)!)));
    return refuse(`No ${noun} matches ${quote(name)}.${advice} The files hold:`);
  }
  if (image !== undefined)
    return refuse(`No ${names.length > 0 ? 'such ' : ''}${noun} has the image ${quote(image)}. The files hold:`);
  if (names.length + images.length > 0 || chosen.length === 1) return chosen;
  return refuse(`The files hold ${countOf(all.length, noun)}. Choose with --${noun} or --image:`);
}
