// Asks TypeScript's language service what an editor would show for a piece of code.
import { join } from 'node:path';
import { projectWith } from '../support/packed.mjs';

const PRELUDE = `import { configAccessor, defineSchema, dump, env, fromEnv, nenv, parse, register } from 'envish';
import { z } from 'zod';
`;

/** In the code given to the returned functions, `|>` marks the cursor. */
export function createEditor(typescript) {
  const folder = projectWith({}, ['@types/node', 'zod']);
  const file = join(folder, 'edited.mts');
  const settings = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023', 'decorators'],
    types: ['node'],
  };
  const { options } = typescript.convertCompilerOptionsFromJson(settings, folder);
  const read = (path) => (path === file ? text : typescript.sys.readFile(path));
  let [text, version] = ['', 0];
  const service = typescript.createLanguageService({
    ...typescript.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: typescript.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => String(path === file ? version : 0),
    getScriptSnapshot: (path) =>
      read(path) === undefined ? undefined : typescript.ScriptSnapshot.fromString(read(path)),
  });

  /** Gives the cursor's position. */
  function open(code) {
    [text, version] = [PRELUDE + code.replace('|>', ''), version + 1];
    return PRELUDE.length + code.indexOf('|>');
  }

  return {
    /** Each error's message, the text that it underlines, and whether that text starts at the cursor. */
    errorsIn(code) {
      const cursor = open(code);
      return service.getSemanticDiagnostics(file).map(({ start, length, messageText }) => ({
        message: typescript.flattenDiagnosticMessageText(messageText, '\n'),
        underlined: text.slice(start, start + length),
        isAtCursor: start === cursor,
      }));
    },
    completionsIn: (code) => service.getCompletionsAtPosition(file, open(code))?.entries.map(({ name }) => name) ?? [],
    hoverIn(code) {
      const { displayParts, documentation } = service.getQuickInfoAtPosition(file, open(code));
      const [signature, docs] = [displayParts, documentation].map(typescript.displayPartsToString);
      return { signature, docs };
    },
  };
}
