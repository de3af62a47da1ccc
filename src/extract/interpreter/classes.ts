import type * as ESTree from 'estree';
import { keyOf, type Node } from '../../source-analysis/index.js';
import { namesIn } from '../syntax/scopes.js';
import { type ClassNode, babelFields, hasType } from '../syntax/nodes.js';
import { codeOf, memberAround, ownerOf } from '../syntax/references.js';
import { assignedObject, constructorOf, entryAt, lazyPropertyValues } from './objects.js';
import {
  type ObjectEntry,
  ENVIRONMENT,
  type NodeInFrame,
  type Frame,
  frameWithin,
  cachedInFrame,
  type LazyValues,
  lazyValuesOf,
  type ObjectValue,
  UNKNOWN,
  type StaticValue,
  valuesOf,
} from './values.js';

const MAX_ANCESTORS = 10;

function memberEntries({ body }: ClassNode, frame: Frame, areStatic: boolean): ObjectEntry[] {
  return body.body.flatMap((member) => {
    if (member.type !== 'MethodDefinition' && member.type !== 'PropertyDefinition') return [];
    const key = keyOf(member);
    if (key === undefined || member.static !== areStatic) return [];
    const value = member.value ? lazyPropertyValues(member, frame) : () => valuesOfType(member, frame);
    return [entryAt(member, frame, key, value)];
  });
}

function instanceValue(
  node: ClassNode,
  outer: Frame,
  made: Pick<Frame, 'args' | 'call' | 'self'>,
  depth: number,
): ObjectValue {
  outer.project.spend(node.body.body.length);
  const self = made.self ?? ((): StaticValue[] => [instance]);
  const frame = frameWithin(outer, { ...made, node, self });
  const injected = (constructorOf(node)?.params ?? [])
    .filter((parameter) => hasType(parameter, 'TSParameterProperty'))
    .flatMap(namesIn)
    .map((name) => entryAt(name, frame, name.name, lazyValuesOf(name, frame)));
  const assigned = assignedObject(node, frame);
  const inherited: LazyValues = () => instancesOf(valuesOf(node.superClass, outer), { ...made, self }, depth + 1);
  const instance: ObjectValue = {
    kind: 'object',
    entries: [...memberEntries(node, frame, false), ...injected, ...assigned.entries],
    bases: [...(node.superClass && depth < MAX_ANCESTORS ? [inherited] : []), ...assigned.bases],
  };
  return instance;
}

/** The result of `new`. Without `args`, a framework creates the instance and injects its arguments by type. */
export function instancesOf(
  classes: readonly StaticValue[],
  made: { args?: readonly LazyValues[]; call?: NodeInFrame; self?: LazyValues } = {},
  depth = 0,
): readonly StaticValue[] {
  return classes.flatMap((value) => {
    if (value.kind === 'library') return [value];
    if (value.kind !== 'class') return UNKNOWN;
    const make = (): StaticValue[] => [instanceValue(value.node, value.frame, made, depth)];
    return made.args || made.self ? make() : cachedInFrame(value.frame, value.node.body as Node, make);
  });
}

/** A class, and an object of its static members. */
export function withStatics(node: ClassNode, frame: Frame): StaticValue[] {
  const { entries } = assignedObject(node, frame);
  return [
    { kind: 'class', node, frame },
    { kind: 'object', entries: [...memberEntries(node, frame, true), ...entries], bases: [] },
  ];
}

/** What a parameter or a property holds, going by its type annotation. */
export function valuesOfType(annotated: ESTree.Node, frame: Frame): readonly StaticValue[] {
  const annotation = babelFields(annotated).typeAnnotation;
  const type = annotation && babelFields(annotation).typeAnnotation;
  if (!type) return UNKNOWN;
  if (
    /^(?:Partial<|Readonly<)?(?:(?:NodeJS\.)?ProcessEnv|ImportMetaEnv|typeof process\.env)\b(?!\[)/.test(
      codeOf(type, frame.source),
    )
  )
    return ENVIRONMENT;
  return (babelFields(type).types ?? [type]).flatMap((each) => {
    const { typeName } = babelFields(each);
    return typeName?.type === 'Identifier' ? instancesOf(valuesOf(typeName, frame)) : UNKNOWN;
  });
}

export function valuesOfThis(node: Node, frame: Frame): readonly StaticValue[] {
  const member = memberAround(node);
  if (!member) return UNKNOWN;
  const owner = ownerOf(member);
  if (member.type === 'Property' || ('static' in member && member.static)) return valuesOf(owner, frame);
  for (let at: Frame | undefined = frame; at; at = at.outer) if (at.node === owner && at.self) return at.self();
  return instancesOf(valuesOf(owner, frame));
}
