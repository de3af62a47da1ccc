import { toPrefix } from '../internal.js';
import { type FindBinding, unwrap, keyOf, type Node, staticText } from './syntax.js';

/**
 * The global or export that an expression refers to, as a dotted path: `process.env`, `import.meta.env`, `envish.secrets.fetch`,
 * `nenv:GIT_` for a namespace, or `made.env` for what `createEnv` gives.
 * It follows imports, `require` and declarations, and minds shadowing.
 */
export type QualifiedName = string;

const MODULES = new Map(Object.entries({ process: 'process', 'node:process': 'process', envish: 'envish' }));
const GLOBALS = new Map(Object.entries({ process: 'process', globalThis: 'globalThis', global: 'globalThis' }));
const FACTORIES = new Map(Object.entries({ 'envish.createEnv': 'made.env', 'envish.createSecrets': 'made.secrets' }));
const MAX_HOPS = 20;

function memberOf(owner: QualifiedName | undefined, member: string | undefined): QualifiedName | undefined {
  if (owner === undefined || member === undefined) return undefined;
  if (owner === 'globalThis') return GLOBALS.get(member);
  const isModuleItself = (owner === 'process' || owner === 'envish') && (member === 'default' || member === '*');
  return isModuleItself ? owner : `${owner}.${member}`;
}

export function qualifiedNameOf(given: Node, findBinding: FindBinding, hops = 0): QualifiedName | undefined {
  if (hops > MAX_HOPS) return undefined;
  const node = unwrap(given);
  const follow = (next: unknown): QualifiedName | undefined => qualifiedNameOf(next as Node, findBinding, hops + 1);
  switch (node.type) {
    case 'Identifier': {
      const binding = findBinding(node);
      if (!binding) return GLOBALS.get(node.name);
      const { imported, constant } = binding;
      if (imported) return memberOf(MODULES.get(imported.module), imported.member);
      if (!constant) return undefined;
      return constant.member === undefined ? follow(constant.value) : memberOf(follow(constant.value), constant.member);
    }
    case 'MemberExpression':
      return memberOf(follow(node.object), keyOf(node));
    case 'MetaProperty':
      return node.meta.name === 'import' ? 'import.meta' : undefined;
    case 'LogicalExpression':
      // `options.env || process.env`, and `process && process.env`.
      return follow(node.right) ?? (node.operator === '&&' ? undefined : follow(node.left));
    case 'AwaitExpression':
      return node.argument.type === 'ImportExpression'
        ? MODULES.get(staticText(node.argument.source) ?? '')
        : undefined;
    case 'CallExpression': {
      const [first, second] = node.arguments;
      if (node.callee.type === 'Identifier' && node.callee.name === 'require')
        return MODULES.get(staticText(first) ?? '');
      const callee = follow(node.callee);
      const made = FACTORIES.get(callee ?? '');
      // A second argument is .env files, which stand in for the environment.
      if (made) return !first || second || follow(first) === 'process.env' ? made : undefined;
      const prefix = first ? staticText(first) : '';
      return prefix !== undefined && callee === 'envish.nenv' ? `nenv:${toPrefix(prefix)}` : undefined;
    }
    default:
      return undefined;
  }
}
