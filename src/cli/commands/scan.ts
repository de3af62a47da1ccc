import { readdirSync } from 'node:fs';
import type { Command } from 'commander';
import { withEnvironmentOrStdinFlags } from '../environment-flags.js';
import { countOf, escapeControls, type Matcher, UsageError } from '../../internal.js';
import { type EnvironmentFlags, inspectWithProviders, openProject } from '../../project/index.js';
import {
  ARCHIVE,
  fileMatcher,
  isExampleFile,
  maskPath,
  searchFile,
  secretsIn,
  skippedSecrets,
  walk,
} from '../../scan/index.js';
import { addCommand } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { paint, print, printError, printWarning } from '../output.js';

/** Secrets belong in .env files, and node_modules and .git are not this app's output. */
function isSkippedByDefault(name: string): boolean {
  return /^(?:node_modules|\.git|\.env(?:\..*)?)$/.test(name) && !isExampleFile(name);
}

function defaultPaths(): string[] {
  const names = readdirSync('.').sort();
  const skipped = names.filter(isSkippedByDefault);
  if (skipped.length > 0) printWarning({ message: `Not searched unless named: ${skipped.join(', ')}.` });
  return names.filter((name) => !isSkippedByDefault(name));
}

async function search(paths: readonly string[], matcher: Matcher, exampleMatcher: () => Matcher): Promise<number> {
  const show = (path: string): string => escapeControls(maskPath(path, matcher));
  const { files, empty, unreadable } = walk(paths);
  for (const [path, reason] of empty) printWarning({ message: `${show(path)} ${reason}, and was not searched.` });
  let leaks = 0;
  for (const file of files) {
    if (ARCHIVE.test(file)) printWarning({ message: `${show(file)} is an archive. Unpack it to search inside it.` });
    try {
      for await (const { line, name } of searchFile(file, isExampleFile(file) ? exampleMatcher() : matcher)) {
        print(`${show(file)}:${line}  ${escapeControls(name)}`);
        leaks++;
      }
    } catch (error) {
      unreadable.push([file, error]);
    }
  }
  for (const [path, error] of unreadable) {
    printError(`${show(path)} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }

  if (leaks > 0) {
    printError(`${countOf(leaks, 'leak')} found. Take each secret out, and replace it if these files were published.`);
    return EXIT_BAD_CONFIG;
  }
  if (unreadable.length > 0) throw new UsageError('The scan is not complete.');
  if (files.length === 0) throw new UsageError('There is no file to search, so the scan proves nothing.');
  const summary = `${countOf(matcher.names.size, 'secret')} looked for in ${countOf(files.length, 'file')}, none found`;
  print(`${paint(process.stdout, 'green', 'ok:')} ${summary}`);
  return 0;
}

async function scan(flags: EnvironmentFlags, paths: string[]): Promise<number> {
  const [schema, options] = await openProject(flags, printWarning);
  const inspection = await inspectWithProviders(schema, options, flags);
  // Without a provider's secrets, the scan could pass although one of them has leaked.
  const failure = inspection.issues.find(({ code }) => code === 'provider');
  if (failure) throw new UsageError(`The scan cannot be complete. ${failure.message}`);
  const secrets = secretsIn(schema, inspection);
  const matcher = fileMatcher(secrets);
  for (const [reason, names] of skippedSecrets(secrets, matcher)) {
    if (names.length > 0) printWarning({ message: `Not looked for, since ${reason}: ${names.join(', ')}.` });
  }
  if (matcher.names.size === 0) {
    throw new UsageError(
      'The schema has no secret that is set, so a scan would prove nothing. Run it with the variables that the build had.',
    );
  }
  let forExamples: Matcher | undefined;
  const exampleMatcher = (): Matcher => (forExamples ??= fileMatcher(secrets, { forExampleFile: true }));
  return search(paths.length > 0 ? paths : defaultPaths(), matcher, exampleMatcher);
}

export function addScan(program: Command): void {
  const command = addCommand(program, 'scan', "look for the schema's secrets in files, such as a client bundle", scan);
  withEnvironmentOrStdinFlags(command).argument('[paths...]', 'files and folders (default: the working folder)');
}
