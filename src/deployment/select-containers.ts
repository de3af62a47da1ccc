import { countOf, didYouMean, quote } from '../internal.js';
import type { Container } from './container.js';

export interface Selection {
  /** What the platform calls a container, which is also the name of its flag. */
  readonly noun: 'service' | 'container';
  readonly names: readonly string[];
  readonly images: readonly string[];
}

/** Why nothing was selected, and the containers to select from. */
export interface SelectionError {
  readonly error: string;
  readonly containers: readonly Pick<Container, 'name' | 'image' | 'isDisabled'>[];
}

/** `*`, `?` and `[a-c]`. The text after a star is fixed at its first match, so the pattern never backtracks. */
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

/** A glob is compared with as many parts from the end of a name as it has itself: `shop/api` with the last two. */
function nameMatcher(glob: string): (container: Container) => boolean {
  const [pattern, parts] = [globPattern(glob), glob.split('/').length];
  return ({ name, isDisabled }) => (isDisabled ? name === glob : pattern.test(name.split('/').slice(-parts).join('/')));
}

/** The registry, the tag and the digest may each be left out. */
function imageMatcher(glob: string): (container: Container) => boolean {
  const [pattern, parts] = [globPattern(glob), glob.split('/').length];
  return ({ image }) => {
    const [tagged = ''] = image?.split('@') ?? [];
    const forms = image === undefined ? [] : [image, tagged, tagged.replace(/:[^:/]*$/, '')];
    return forms.some((form) => pattern.test(form) || pattern.test(form.split('/').slice(-parts).join('/')));
  };
}

export function selectContainers(
  all: readonly Container[],
  { noun, names, images }: Selection,
): Container[] | SelectionError {
  const refuse = (error: string): SelectionError => ({ error, containers: all });
  if (all.length === 0) return refuse(`The files hold no ${noun}.`);
  const [byName, byImage] = [names.map(nameMatcher), images.map(imageMatcher)];
  const chosen = all.filter(
    (container) =>
      (names.length > 0 ? byName.some((matches) => matches(container)) : !container.isDisabled) &&
      (images.length === 0 || byImage.some((matches) => matches(container))),
  );
  const name = names.find((_, index) => !all.some(byName[index]!));
  const image = images.find((_, index) => !chosen.some(byImage[index]!));
  if (name !== undefined) {
    const advice = didYouMean(name, new Set(all.map((container) => container.name.split('/').at(-1)!)));
    return refuse(`No ${noun} matches ${quote(name)}.${advice} The files hold:`);
  }
  if (image !== undefined)
    return refuse(`No ${names.length > 0 ? 'such ' : ''}${noun} has the image ${quote(image)}. The files hold:`);
  if (names.length + images.length > 0 || chosen.length === 1) return chosen;
  return refuse(`The files hold ${countOf(all.length, noun)}. Choose with --${noun} or --image:`);
}
