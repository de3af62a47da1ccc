// When a piece of code runs. A variable that only some feature or script needs must not be required of the whole app.
import { relative } from 'node:path';
import { type Node, withWrappers } from '../../source-analysis/index.js';
import type { Frame, NodeInFrame } from '../interpreter/values.js';
import { babelFields, type FunctionNode, isCall, isFunction, scopeAround } from '../syntax/nodes.js';
import { codeOf, referencesTo } from '../syntax/references.js';

/** `'at-start'` is when its module loads. `'in-function'` is whenever the function around it is called. */
export type Timing = 'at-start' | 'in-function' | 'conditional' | 'in-script';

const SCRIPT_FOLDER = /(?:^|[/\\])(?:scripts?|tools?|examples?|migrations?|seeds?|e2e|cypress|\.(?!server\b)\w+)[/\\]/;
const SCRIPT_FILE = /(?:^|[/\\])(?:seed|(?:playwright|cypress|jest|vitest|drizzle)\.config|deploy-commands)\.\w+$/;
const CONDITIONAL = /^(?:If|Switch)Statement$|^(?:Conditional|Logical)Expression$|^CatchClause$/;
/** Functions that an app calls at its start, usually from another file. */
const STARTUP_FUNCTION =
  /^(?:main|bootstrap|(?:validate|check|assert|verify|ensure)(?:Required)?(?:Env|Environment|Config|Configuration)(?:Vars|Variables)?)$/;
const SETTING_WORD = /env|conf|enabled|disabled|_/i;
const MAX_STATEMENTS = 20;
const MAX_CALLERS = 3;
const MAX_REFERENCES = 10;

/** Whether a node runs whenever the file or the function around it does. */
export function isUnconditional(node: Node): boolean {
  for (let at = node; at.parent && !isFunction(at.parent); at = at.parent) {
    const { test, left } = at.parent as { test?: Node; left?: Node };
    if (CONDITIONAL.test(at.parent.type) && (test ?? left) !== at) return false;
  }
  return true;
}

/** Whether an earlier statement of the function returns early on a setting, as in `if (!process.env.MAIL) return`. */
function followsEarlyReturn(node: Node, { source }: Frame): boolean {
  const { body } = scopeAround(node, isFunction) as FunctionNode;
  const statements = body.type === 'BlockStatement' ? body.body.slice(0, MAX_STATEMENTS) : [];
  return statements.some((statement) => {
    if (statement.type !== 'IfStatement' || babelFields(statement).end > babelFields(node).start) return false;
    const last =
      statement.consequent.type === 'BlockStatement' ? statement.consequent.body.at(-1) : statement.consequent;
    return last?.type === 'ReturnStatement' && SETTING_WORD.test(codeOf(statement.test, source));
  });
}

/** Follows callers within the file, as in `main()` on its last line. */
function runsAtStart(node: Node, frame: Frame, depth = 0): boolean {
  if (depth > MAX_CALLERS || !isUnconditional(node)) return false;
  const owner = scopeAround(node, isFunction);
  if (owner.type === 'Program') return true;
  const name = babelFields(owner.type === 'FunctionDeclaration' ? owner : owner.parent).id;
  if (name && STARTUP_FUNCTION.test(name.name)) return true;
  const callees = name ? referencesTo(name, frame.source).slice(0, MAX_REFERENCES) : [withWrappers(owner)];
  return callees.some(
    ({ parent }, index) => isCall(parent) && parent.callee === callees[index] && runsAtStart(parent, frame, depth + 1),
  );
}

/** Whether a file is a tool that a developer runs, and no part of the app. */
export function isScript(path: string): boolean {
  const file = relative('.', path);
  return SCRIPT_FOLDER.test(file) || SCRIPT_FILE.test(file);
}

export function timingOf({ node, frame }: NodeInFrame): Timing {
  if (isScript(frame.file)) return 'in-script';
  if (!isUnconditional(node) || followsEarlyReturn(node, frame)) return 'conditional';
  return runsAtStart(node, frame) ? 'at-start' : 'in-function';
}
