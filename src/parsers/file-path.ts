import { needNode } from '../errors/need-node.js';
import { rule } from '../settings/options.js';
import { freeTextWarning, placeholderWarning, isQuoted, QUOTE_IT } from './common-mistakes.js';
import { refuse, type Parser } from './parser.js';

/** The options of `filePath`. Both need Node. */
export interface FilePathOptions {
  /** Expands a leading `~`, and makes the path absolute. */
  readonly resolve?: boolean;
  /** Refuses a path that does not exist. A default is not checked. */
  readonly mustExist?: boolean;
}

export const filePathParser: Parser<string, FilePathOptions> = {
  name: 'filePath',
  bounds: 'character',
  options: { resolve: rule.boolean, mustExist: rule.boolean },
  expected: ({ mustExist }) => (mustExist ? 'a path that exists' : 'a path'),
  parse(text, options, source) {
    if (text.includes('\0')) refuse('A path cannot hold a NUL character');
    const path = options.resolve ? needNode('The resolve option').absolutePath(text) : text;
    if (options.mustExist && !source.filesAreUnknown && !needNode('The mustExist option').exists(path)) {
      refuse(path.startsWith('~') ? 'Only the resolve option expands ~' : 'Nothing is at that path');
    }
    return path;
  },
  warning: (text) => (isQuoted(text) ? undefined : (freeTextWarning(text) ?? placeholderWarning(text, QUOTE_IT))),
  dump: (value) => value,
  accepts: () => false,
  isVolatile: (options) => Boolean(options.resolve || options.mustExist),
};
