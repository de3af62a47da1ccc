// Decides whether a variable with no default must be set.
import { type Evidence, exampleComment } from './evidence.js';

/** `'likely'` and `'likely-in-function'` are guesses: the code uses the variable with no check, at start or later. */
export type Requirement = 'proven' | 'likely' | 'likely-in-function' | 'optional';

const LABEL = /^\W*(optional|required)\b(?! (?:if|for|when|only|to|in|unless)\b)|[([](optional|required)[)\]]/i;
const CONNECTION_NAME = /(?:^|_)(?:UR[LI]|DSN|CONNECTION_STRING)$/;

export function requirementOf(evidence: Evidence, isSecret: boolean): Requirement {
  const { name, usage, examples, local, hasLocalFile, hasSecretFile } = evidence;
  if (!usage || hasSecretFile) return 'optional';
  if (usage.requirement === 'required') return 'proven';
  const label = LABEL.exec(exampleComment(evidence) ?? '')?.[0].toLowerCase() ?? '';
  const isForOneFeature =
    usage.requirement === 'required-when-used' && usage.timing !== 'at-start' && !label.includes('required');
  const isHandled = usage.requirement === 'optional' || isForOneFeature;
  if (isHandled || label.includes('optional') || usage.timing === 'conditional' || usage.timing === 'in-script')
    return 'optional';

  const entries = examples.length === 0 && hasLocalFile ? [local] : examples;
  const isCredential = isSecret && usage.isArgument === true;
  // An example leaves a credential blank because it is secret. For another variable, a blank means that none is needed.
  const mayBeBlank = isCredential || label.includes('required') || usage.requirement === 'assumed';
  const isExpected = entries.every((entry) =>
    entry
      ? !entry.isCommentedOut && (mayBeBlank || entry.text.trim() !== '')
      : isCredential && usage.timing === 'at-start',
  );
  if (!isExpected) return 'optional';
  if (usage.timing === 'at-start') return 'likely';
  return mayBeBlank || CONNECTION_NAME.test(name) ? 'likely-in-function' : 'optional';
}
