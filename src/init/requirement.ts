// Decides whether a variable with no default must be set.
import type { Evidence } from './evidence.js';

/** `'likely'` and `'likely-in-function'` are guesses: the code uses the variable with no check, at start or later. */
export type Requirement = 'proven' | 'likely' | 'likely-in-function' | 'optional';

const CONNECTION_NAME = /(?:^|_)(?:UR[LI]|DSN|CONNECTION_STRING)$/;
/** A database's address holds its password, so an example leaves it blank as it does a credential. */
const DATABASE_ADDRESS = /(?:^|_)(?:DATABASE|DB|MONGO(?:DB)?|POSTGRES(?:QL)?|MYSQL)_(?:UR[LI]|DSN|CONNECTION_STRING)$/;

/** Without an example, the app's own .env files together stand in for one. */
function entriesInOwnFiles({ local, inModeFiles, hasOwnFiles }: Evidence): Evidence['examples'] {
  return hasOwnFiles ? [local ?? inModeFiles.find(Boolean)] : [];
}

export function requirementOf(evidence: Evidence, isSecret: boolean): Requirement {
  const { name, usage, examples, hasSecretFile, isSetByApp } = evidence;
  if (!usage || hasSecretFile || isSetByApp) return 'optional';
  if (usage.requirement === 'required') return 'proven';
  const label = examples.find((entry) => entry?.label)?.label;
  const isForOneFeature =
    usage.requirement === 'required-when-used' && usage.timing !== 'at-start' && label !== 'required';
  const isHandled = usage.requirement === 'optional' || isForOneFeature;
  if (isHandled || label === 'optional' || usage.timing === 'conditional' || usage.timing === 'in-script')
    return 'optional';

  const entries = examples.length > 0 ? examples : entriesInOwnFiles(evidence);
  const isCredential = (isSecret || DATABASE_ADDRESS.test(name)) && usage.isArgument === true;
  // An example leaves a credential blank because it is secret. For another variable, a blank means that none is needed.
  const mayBeBlank = isCredential || label === 'required' || usage.requirement === 'assumed';
  const isExpected = entries.every((entry) =>
    entry
      ? !entry.isCommentedOut && (mayBeBlank || entry.text.trim() !== '')
      : isCredential && usage.timing === 'at-start',
  );
  if (!isExpected) return 'optional';
  if (usage.timing === 'at-start') return 'likely';
  return mayBeBlank || CONNECTION_NAME.test(name) ? 'likely-in-function' : 'optional';
}
