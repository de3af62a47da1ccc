import type { FilePlace } from '../../internal.js';
import { warning } from '../notes.js';
import { type Lookup, type Value, ValueBuilder } from '../values.js';

/** Expands `$(A)` as the kubelet does. `isDeclared` tells a name that is set too late from a shell command. */
export function expand(value: Value, place: FilePlace, lookUp: Lookup, isDeclared: (name: string) => boolean): Value {
  const { text = '' } = value;
  if (!text.includes('$')) return value;
  const builder = new ValueBuilder(place);
  value.notes?.forEach((note) => builder.addNote(note));
  if (/(?<!\$)\$\$(?![$(])/.test(text)) {
    builder.addNote(warning(place, 'has $$, which Kubernetes turns into $', 'Write $$$$ to keep both'));
  }

  function addReference(name: string): void {
    const found = /^[\w.-]+$/.test(name) || isDeclared(name) ? lookUp(name) : undefined;
    if (found) return builder.addVariable(name, found);
    builder.addText(`$(${name})`);
    if (!isDeclared(name) && !/^[A-Z][A-Z\d_]*$/.test(name)) return;
    const hint = isDeclared(name) ? 'Move that variable above this one' : 'Write $$( if that is meant';
    const note = warning(place, 'has a $(…) that no earlier variable fills, so it stays as it is', hint);
    builder.addNote({ ...note, open: { problem: `has $(${name}), which is not set before it, so it stays as it is` } });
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
