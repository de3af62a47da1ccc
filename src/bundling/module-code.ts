import type { Compilation, ModuleParts } from './compilation.js';

export function moduleCode({ statements, exports }: ModuleParts, format: 'esm' | 'cjs' = 'esm'): string {
  const lines = Object.entries(exports).map(([name, code], index) => {
    if (format === 'cjs') return `exports[${JSON.stringify(name)}] = ${code};`;
    const exported = /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
    return `const export${index} = ${code};\nexport { export${index} as ${exported} };`;
  });
  const marker = format === 'cjs' ? "Object.defineProperty(exports, '__esModule', { value: true });" : 'export {};';
  return [marker, ...statements, ...lines, ''].join('\n');
}

/**
 * The code that makes a server take its public values from the build, as its clients do. It goes before the schema
 * file's own code, on the same line, so that stack traces keep their line numbers.
 */
export function pinningCode({ publicValues }: Compilation, format: 'esm' | 'cjs' = 'esm'): string {
  if (publicValues === undefined) return '';
  const assignment = (values: string): string => `globalThis[Symbol.for('envish.publicValues')] = ${values};`;
  if (!publicValues.includes('range(')) return assignment(publicValues);
  if (format === 'cjs') return assignment(`((range) => ${publicValues})(require('envish').range)`);
  return `import { range as envishRange } from 'envish';${assignment(`((range) => ${publicValues})(envishRange)`)}`;
}
