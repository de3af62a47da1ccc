import assert from 'node:assert/strict';
import { expect } from 'chai';
import { createEnv, defineSchema, env } from 'envish';
import { fileWith } from '../support/files.mjs';
import { captureWarnings } from '../support/outcomes.mjs';

function warningsOf(text, spec) {
  const warnings = [];
  createEnv({ A: text }, { onWarning: (warning) => warnings.push(warning) }).parse('A', spec);
  return warnings;
}

/** A type, its text, words of the warning, and the options or the other text that silence it. */
const SUSPICIOUS = [
  ['string', 'shop\n', 'line break', { trim: false }],
  ['string', 'shop\r\n', 'line break', { trim: true }],
  ['string', 'undefined', 'does not have', { trim: false }],
  ['string', 'null', 'does not have', { fromSet: ['null'] }],
  ['filePath', '[object Object]', 'does not have', '"[object Object]"'],
  ['host', 'undefined', 'does not have', '"undefined"'],
  ['filePath', '/var/data # volume', 'comment', '"/var/data # volume"'],
  ['filePath', '${HOME}/data', 'placeholder', '"${HOME}/data"'],
  ['array', 'a,b # both', 'comment', '"a,b # both"'],
  ['set', 'a\nb', 'line break', '["a\\nb"]'],
  ['hash', 'sig=a+b', 'space', { decode: false }],
  ['hash', 'q=a+b', 'space', { decode: true }],
  ['hash', 'a=1\nb=2', 'line break', '{"a":"1\\nb=2"}'],
  ['hash', 'a=3 b=4', 'space between', '{"a":"3 b=4"}'],
  ['hash', '?x=1', 'starts with', '{"?x":"1"}'],
  ['array', 'src/{a,b}', 'braces', { delimiter: ';' }],
  ['json', '"{\\"a\\":1}"', 'inside a JSON string', { as: 'string' }],
  ['filePath', '%APPDATA%\\shop', 'placeholder', '"%APPDATA%\\shop"'],
  ['url', 'https://h/v1\\n', 'stray', 'https://h/v1%5Cn'],
  ['urlString', 'postgres://db/shop"', 'stray', 'postgres://db/shop%22'],
  ['bytes', '512m', '1,024', { binary: true }],
  ['bytes', '2G', '1,024', { binary: false }],
  ['duration', '6M', 'months', '6m'],
  ['integer', '0644', 'file mode', '0o644'],
  ['base64', '0123456789abcdef'.repeat(2), 'hex', `"${'0123456789abcdef'.repeat(2)}"`],
  ['url', 'https://h/${VERSION}/x', 'placeholder', 'https://h/%24{VERSION}/x'],
  ['url', 'mongodb://a,b/shop', 'several hosts', { as: 'urlString' }],
  ['urlString', 'https://undefined/v1', 'did not have', 'https://UNDEFINED/v1'],
  ['urlString', 'postgres://app:[YOUR-PASSWORD]@db', 'stand-in', 'postgres://app:%5BYOUR-PASSWORD%5D@db'],
];

describe('a value warning', () => {
  for (const [as, text, words, silencer] of SUSPICIOUS) {
    it(`is given for ${JSON.stringify(text)} as ${as}, and can be silenced`, () => {
      const warnings = warningsOf(text, as);
      expect(warnings.map(({ code, variable }) => `${variable} ${code}`)).to.deep.equal(['A suspicious']);
      expect(warnings[0].message).to.include(words).and.not.include(text);
      const silenced = typeof silencer === 'string' ? warningsOf(silencer, as) : warningsOf(text, { as, ...silencer });
      expect(silenced).to.deep.equal([]);
    });
  }

  it('is not given for ordinary text', () => {
    const ordinary = [
      ['string', 'two\nlines\n'],
      ['string', 'a # b'],
      ['array', '#general, #random'],
      ['filePath', 'Track #1.mp3'],
      ['filePath', 'solid #fff'],
      ['string', ' “quoted” \u200f'],
      ['url', 'https://h/100%?q=5%'],
      ['url', 'http://192.168.001.001'],
      ['urlString', 'mysql://app:50%25off@db/shop'],
      ['urlString', 'sqlserver://db;password=50%off'],
      ['bytes', '512Mi'],
      ['hash', '{"a":"b+c"}'],
      ['url', "https://h/odata?$filter=a eq 'b'"],
    ];
    for (const [as, text] of ordinary) expect(warningsOf(text, as), text).to.deep.equal([]);
  });

  it('is given for a secret with paste debris at an end', () => {
    const texts = ['hunter2\u200b', '\ufeffhunter2', 'hunter2\u00a0', ' hunter2', 'hunter2\t', '“hunter2”', 'hunter2’'];
    for (const text of texts) {
      const [warning] = warningsOf(text, { secret: true });
      expect(warning?.message, text).to.include('copying and pasting').and.not.include('hunter2');
      expect(warningsOf(text, { secret: true, trim: false }), text).to.deep.equal([]);
    }
    expect(warningsOf('pg://me:hunter2@db/shop\u200b', 'urlString')[0].message).to.include('copying and pasting');
  });

  it('is not given for a secret whose unusual characters belong to it', () => {
    const texts = ['two words', 'می\u200cخواهم', 'a👩\u200d💻', 'love❤️', 'she said “yes”', 'it’s me', '  a\n  b\n'];
    for (const text of texts) expect(warningsOf(text, { secret: true }), text).to.deep.equal([]);
    expect(warningsOf(' hunter2 ', { secret: true, trim: true })).to.deep.equal([]);
    expect(warningsOf(' 1234 ', { as: 'integer', secret: true })).to.deep.equal([]);
  });

  it("is given for a secret's NAME_FILE that a default would hide", () => {
    const warned = (specs) => {
      const names = [];
      const from = { DB_PASSWORD_FILE: fileWith('hunter2'), LOG_FILE: 'app.log' };
      defineSchema({ LOG: { default: 'on' }, ...specs }).load({
        from,
        onWarning: ({ variable }) => names.push(variable),
      });
      return names;
    };
    expect(warned({ DB_PASSWORD: { default: 'dev' } })).to.deep.equal(['DB_PASSWORD_FILE']);
    expect(warned({ DB_PASSWORD: { default: 'dev', secret: true } })).to.deep.equal([]);
    expect(warned({ DB_PASSWORD: { required: false }, DB_PASSWORD_FILE: 'filePath' })).to.deep.equal([]);
  });

  it('is given once for each variable and text, and leaves the value alone', () => {
    const warnings = captureWarnings();
    const read = (text) => ((process.env.TOOL_PATH = text), env.filePath('TOOL_PATH', { default: 'tool' }));
    expect([undefined, undefined, null, undefined].map(read)).to.deep.equal([
      'undefined',
      'undefined',
      'null',
      'undefined',
    ]);
    expect(warnings).to.have.lengthOf(2);
  });

  it('does not fail a check', () => {
    const warnings = captureWarnings();
    assert.deepEqual(defineSchema({ A: 'bytes' }).check({ from: { A: '1g' } }), { ok: true, issues: [] });
    expect(warnings).to.have.lengthOf(1);
  });

  it('does not take a # that a .env file quotes for a comment', () => {
    const warnings = captureWarnings();
    expect(createEnv({}, { envFiles: [fileWith('A="a # b"')] }).filePath('A')).to.equal('a # b');
    expect(warnings).to.deep.equal([]);
  });
});
