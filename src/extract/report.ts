import { countOf, locationOf } from '../internal.js';
import { printWarning } from '../cli/output.js';
import type { Skipped } from './files/source-files.js';
import { groupBy } from './memo.js';
import type { Scan } from './scan.js';

const SKIPPED_AS: Record<Skipped['reason'], [noun: string, remark: string]> = {
  test: ['test file', ''],
  ignored: ['file', ' that git ignores'],
  generated: ['generated file', ''],
  link: ['symbolic link', ''],
  format: ['file', ' in a language that is not read'],
};

/** Says on standard error what could not be read or followed. */
export function warnOfGaps({ warnings, unfollowed, computed }: Scan, withComputed: boolean): void {
  warnings.forEach(printWarning);
  const unnamed = withComputed ? computed.map((place) => ({ ...place, reason: 'a name is computed at run time' })) : [];
  for (const gap of [...unfollowed, ...unnamed]) printWarning({ message: `${locationOf(gap)}: ${gap.reason}.` });
}

export function describeSkipped({ skipped }: Scan): string | undefined {
  const parts = [...groupBy(skipped, ({ reason }) => reason)].map(([reason, { length }]) => {
    const [noun, remark] = SKIPPED_AS[reason];
    return countOf(length, noun) + remark;
  });
  return parts.length > 0 ? `skipped ${parts.join(', ')}` : undefined;
}
