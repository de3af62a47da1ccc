import { expect } from 'chai';
import { createEnv, defineSchema } from 'envish';
import { fileWith, folderWith } from '../support/files.mjs';
import { thrownBy } from '../support/outcomes.mjs';

describe('a hint', () => {
  const hintFor = (line, spec, options) =>
    thrownBy(() => createEnv({}, { envFiles: [fileWith(line)], ...options }).parse('A', spec)).issues[0].hint;

  it('points to expand when a value in a .env file holds a reference', () => {
    const specs = [
      'port',
      'url',
      'urlString',
      'json',
      { fromSet: ['a'] },
      { pattern: /^a$/ },
      { validatedBy: () => false },
    ];
    for (const spec of specs)
      expect(hintFor('A=https://${HOST}/v1', spec), JSON.stringify(spec)).to.include('expand option');
    expect(thrownBy(() => createEnv({ A: '${B}' }).parse('A', 'port')).message).not.to.include('expand option');
  });

  it('says to put JSON in single quotes when a .env file escapes its double ones', () => {
    for (const as of ['json', 'hash'])
      expect(hintFor('A="{\\"a\\":1}"', as)).to.include('single quotes').and.not.include('shell');
  });

  it("blames a .env file's quoting, and no shell, for JSON that it broke", () => {
    const hints = {
      'A="{"key":"a\\nb"}"': 'turns \\n into one',
      'A={\n  "key": 1\n}': 'cut short',
      'A={"colour":"#fff"}': 'cut short',
      'A={key:1}': 'double quotes around its keys',
    };
    for (const [line, hint] of Object.entries(hints)) {
      for (const as of ['json', 'hash']) {
        expect(hintFor(line, as, { onWarning() {} }), line)
          .to.include(hint)
          .and.not.include('shell');
      }
    }
    expect(thrownBy(() => createEnv({ A: '{key:1}' }).parse('A', 'json')).message).to.include('shell');
  });

  it('names the file in secretsDir that could set the variable', () => {
    const hint = (options) => defineSchema({ REGION: 'string' }).check({ from: {}, ...options }).issues[0].hint;
    const secretsDir = folderWith();
    expect(hint({ secretsDir })).to.equal('Set it, or put a file named REGION in secretsDir');
    for (const options of [{}, { secretsDir, remote: true }, { secretsDir, from: { REGOIN: 'eu' } }])
      expect(hint(options)).not.to.include('secretsDir');
  });
});

describe('a description', () => {
  it('is reported whole, with its lines', () => {
    const description = `Ask ops.\n    ${'Really. '.repeat(100)}\n      - indented\n    End\u001b`;
    const { message } = thrownBy(() => defineSchema({ A: { description } }).load({ from: {} }));
    expect(message).to.match(/about {5}Ask ops\.\n {15}(?:Really\. ){99}Really\.\n {17}- indented\n {15}End\\u001b\n/);
  });
});
