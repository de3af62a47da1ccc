import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { ROOT, writeFiles } from '../support/files.mjs';
import { projectWith } from '../support/packed.mjs';
import { run, succeed } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { blocksOf, commandsOf, toJavaScript, withAssertions } from './blocks.mjs';

const pagesIn = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const PAGES = ['README.md', ...pagesIn('docs/guides'), ...pagesIn('docs/reference')];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function anchorsOf(page) {
  const headings = read(page)
    .replace(/^```[^]*?^```$/gm, '')
    .match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

for (const page of PAGES) {
  // The apps on these pages need their frameworks, so test/hosts runs them.
  const blocks = /\/(?:frameworks|next|vite)\.md$/.test(page) ? [] : blocksOf(read(page));
  const sources = blocks.filter(({ language }) => language === 'ts');
  const nameOf = ({ file, line }) => file ?? `line-${line}.ts`;

  describe(page, () => {
    let cwd;
    before(() => {
      const files = [...sources, ...blocks.filter(({ file }) => file)].map((block) => [nameOf(block), block.code]);
      cwd = projectWith({ 'package.json': '{ "type": "module" }', ...Object.fromEntries(files) }, [
        '@types/node',
        'zod',
      ]);
    });

    it('links to pages and headings that exist', () => {
      for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = path ? join(dirname(page), path) : page;
        expect(existsSync(join(ROOT, target)), link).to.equal(true);
        if (anchor) expect(anchorsOf(target), link).to.include(anchor);
      }
    });

    for (const { code, line } of blocks.filter(({ language }) => language === 'console')) {
      it(`prints what line ${line} shows`, () => {
        for (const [command, output] of commandsOf(code)) {
          // npx would run the same file, half a second later.
          const script = `exec 2>&1; ${command.replaceAll('npx envish', 'node_modules/.bin/envish')}`;
          expect(run('sh', ['-c', script], { cwd }).stdout.trimEnd()).to.equal(output.trimEnd());
        }
      });
    }

    for (const { code, line, env } of sources.filter(({ file }) => !file)) {
      it(`gives what line ${line} claims`, () => {
        const modules = sources.flatMap(({ file, code }) =>
          file ? [[file.replace(/ts$/, 'js'), toJavaScript(code)]] : [],
        );
        writeFiles(cwd, { ...Object.fromEntries(modules), 'example.js': toJavaScript(withAssertions(code)) });
        succeed(process.execPath, ['example.js'], { cwd, env });
      });
    }

    if (sources.length > 0) it('compiles', () => typeCheck(cwd, sources.map(nameOf)));
  });
}
