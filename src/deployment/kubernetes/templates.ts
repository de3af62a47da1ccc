import { dirname } from 'node:path';
import { type FilePlace, lineAt, loadYaml, locationOf, UsageError } from '../../internal.js';

const RENDER = 'Render it first, as in: helm template CHART | envish check:kubernetes -';

export function refuseChart(file: string): never {
  throw new UsageError(`${dirname(file)} is a Helm chart, not manifests. ${RENDER}`);
}

export function refuseKustomization(file: string): never {
  const advice = 'Render it first, as in: kustomize build FOLDER | envish check:kubernetes -';
  throw new UsageError(`${file} is a Kustomization, not a manifest. ${advice}`);
}

export function refuseTemplate(place: FilePlace): never {
  throw new UsageError(`${locationOf(place)} is a template, as in a Helm chart, not a manifest. ${RENDER}`);
}

/** Other programs' templates are common as data, but only Helm's have these names. */
export function looksLikeHelm(text: string): boolean {
  return /\{\{[^{}]{0,200}(?:\.(?:Values|Release|Chart)\.|include ")/.test(text);
}

/** Called for a text that did not parse. `{{` in quotes or a block may be data, so it counts only outside them. */
export function refuseIfTemplate(text: string, file: string, failedLine = 0): void {
  if (!text.includes('{{')) return;
  const { CST, Lexer } = loadYaml();
  let [offset, previous] = [0, ''];
  for (const lexeme of new Lexer().lex(text)) {
    if (previous === '{' && lexeme === '{') refuseTemplate({ file, line: lineAt(text, offset) });
    if (![CST.DOCUMENT, CST.FLOW_END, CST.SCALAR].includes(lexeme)) offset += lexeme.length;
    previous = lexeme;
  }
  const nearby = text.split('\n', failedLine + 1).slice(-2);
  if (nearby.some((line) => looksLikeHelm(line) || /^\s*\{\{-/.test(line))) refuseTemplate({ file, line: failedLine });
}
