// Variables that the app gives a value itself, so that nobody has to set them.
import { basename } from 'node:path';
import { keyOf, type Node } from '../../source-analysis/index.js';
import type { SourceFile } from '../files/imports.js';
import type { Frame } from '../interpreter/values.js';

const ASSIGNMENT = /\bprocess\.env(?:\.|\[['"])(\w+)(?:['"]\])? *=(?![=>])/g;
const BUNDLER_CONFIG = /^(?:next|vite|webpack|rspack|rsbuild)\.config\./;
const DEFINED_KEY = /^(?:process|import\.meta)\.env\.(\w+)$/;

export function namesAssignedIn({ text }: SourceFile): string[] {
  return [...text.matchAll(ASSIGNMENT)].map(([, name]) => name!);
}

export function isBundlerConfig(path: string): boolean {
  return BUNDLER_CONFIG.test(basename(path));
}

function constantAt(node: Node, isNext: boolean): string | undefined {
  if (node.type !== 'Property' || node.parent.type !== 'ObjectExpression') return undefined;
  const [key = '', section] = [keyOf(node), node.parent.parent];
  return isNext && section.type === 'Property' && keyOf(section) === 'env' ? key : DEFINED_KEY.exec(key)?.[1];
}

/** The names that a bundler's config replaces in the code: the keys of Next.js's `env`, and of `define` elsewhere. */
export function bundlerConstantsIn({ file, source }: Frame): string[] {
  const isNext = basename(file).startsWith('next.');
  const passedOn = new Set(source.nodes.map((node) => (node.type === 'MemberExpression' ? keyOf(node) : undefined)));
  // In `API_URL: env.API_URL` the config only passes a real variable on.
  return source.nodes.flatMap((node) => constantAt(node, isNext) ?? []).filter((name) => !passedOn.has(name));
}
