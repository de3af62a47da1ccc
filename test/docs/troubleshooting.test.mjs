import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/files.mjs';

describe('the page on troubleshooting', () => {
  it('quotes only messages that the source has', () => {
    const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
    const source = files.map((path) => readFileSync(join(ROOT, 'src', path), 'utf8')).join('\n');
    const page = readFileSync(join(ROOT, 'docs/guides/troubleshooting.md'), 'utf8');
    const quoted = [...page.matchAll(/\*\*`([^`]+)`\*\*/g)].flatMap(([, message]) => message.split(' … '));

    expect(quoted).to.have.length.above(30);
    expect(quoted.filter((words) => !source.includes(words))).to.deep.equal([]);
  });
});
