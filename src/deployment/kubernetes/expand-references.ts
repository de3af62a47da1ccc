import type { FilePlace } from '../../internal.js';
import { type EnvValue, EnvValueBuilder, type Lookup } from '../env-value.js';
import { warning } from '../findings.js';

/** Expands `$(A)` as the kubelet does. `isDeclared` tells a name that is set too late from a shell command. */
export function expandReferences(
  value: EnvValue,
  place: FilePlace,
  lookUp: Lookup,
  isDeclared: (name: string) => boolean,
): EnvValue {
  const { text = '' } = value;
  if (!text.includes('$')) return value;
  const builder = new EnvValueBuilder(place);
  value.findings?.forEach((finding) => builder.addFinding(finding));
  if (/(?<!\$)\$\$(?![$(])/.test(text)) {
    builder.addFinding(warning(place, 'has $$, which Kubernetes turns into $', 'Write $$$$ to keep both'));
  }

  function addReference(name: string): void {
    const found = /^[\w.-]+$/.test(name) || isDeclared(name) ? lookUp(name) : undefined;
    if (found) return builder.addVariable(name, found);
    builder.addText(`$(${name})`);
    if (!isDeclared(name) && !/^[A-Z][A-Z\d_]*$/.test(name)) return;
    const hint = isDeclared(name) ? 'Move that variable above this one' : 'Write $$( if that is meant';
    const finding = warning(place, 'has a $(…) that no earlier variable fills, so it stays as it is', hint);
    builder.addFinding({
      ...finding,
      revealing: { problem: `has $(${name}), which is not set before it, so it stays as it is` },
    });
  }

  // Past the last parenthesis no reference can close, and looking for one from each `$(` would be quadratic.
  const end = text.lastIndexOf(')') + 1;
  const pieces = text.slice(0, end).split(/(\$\$|\$\([^)]*\))/);
  pieces.forEach((piece, index) => {
    if (index % 2 === 0) builder.addText(piece);
    else if (piece === '$$') builder.addText('$');
    else addReference(piece.slice(2, -1));
  });
  builder.addText(text.slice(end).replaceAll('$$', '$'));
  return builder.build();
}
