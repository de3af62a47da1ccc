// What both `extract` and `init` print about the search of the code.
import type { Extraction, SkippedFile } from '../extract/index.js';
import { countOf, locationOf } from '../internal.js';
import { printWarning, startProgress } from './output.js';

const SKIPPED_AS: Record<SkippedFile['reason'], [noun: string, remark: string]> = {
  test: ['test file', ''],
  ignored: ['file', ' that git ignores'],
  generated: ['generated file', ''],
  link: ['symbolic link', ''],
  format: ['file', ' in a language that is not read'],
};

export function showProgress(total: number): ReturnType<typeof startProgress> {
  return startProgress('scanned', total);
}

/** Prints what could not be read or followed. */
export function printExtractionWarnings({ warnings, unfollowed, computed }: Extraction, withComputed: boolean): void {
  warnings.forEach(printWarning);
  const unnamed = withComputed ? computed.map((place) => ({ ...place, reason: 'a name is computed at run time' })) : [];
  for (const read of [...unfollowed, ...unnamed]) printWarning({ message: `${locationOf(read)}: ${read.reason}.` });
}

export function describeSkipped({ skipped }: Extraction): string | undefined {
  const parts = [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const [noun, remark] = SKIPPED_AS[reason];
    return countOf(skipped.filter((file) => file.reason === reason).length, noun) + remark;
  });
  return parts.length > 0 ? `skipped ${parts.join(', ')}` : undefined;
}
