// What an editor must show, asked of the language service of each version of TypeScript.
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { ts } from '../support/typescript.mjs';
import { createEditor } from './language-service.mjs';
import { tool } from './setup.mjs';

const MAX_ERROR_LENGTH = 400;

/** Each place that takes a spec, with SPEC for the spec. The neighbours show that an error stays on its own line. */
const PLACES = {
  defineSchema: "const { A, X } = defineSchema({ A: 'port', X: SPEC, B: { as: 'url', secret: true } }).load();",
  'a schema with a computed default': "defineSchema({ A: 'port', X: SPEC, B: { as: 'port', default: (c) => c.A } });",
  register: "const { A, X } = register({ A: 'port', X: SPEC });",
  'register with options': "register({ A: 'port', X: SPEC }, { within: {} });",
  'register of one name': "register('X', SPEC);",
  parse: "parse('1', SPEC);",
  'env.parse': "env.parse('X', SPEC);",
  nenv: "nenv('app', { a: 'port', x: SPEC });",
  'nenv.build': "nenv.build({ a: 'port', x: SPEC });",
  '@fromEnv': "class Client { @fromEnv('X', SPEC) accessor x!: unknown }",
};

/** Each mistake has the cursor where its error belongs, and words that the error must have. */
const MISTAKES = [
  ["{ |>as: 'interger' }", 'interger'],
  ["{ as: 'port', |>default: true }", /'(true|boolean)' is not assignable/],
  ["{ as: 'port', |>defualt: 3 }", 'defualt'],
  ['{ |>defualt: 3 }', 'defualt'],
  ["{ as: 'boolean', |>unit: 's' }", 'unit'],
  ["{ as: 'duration', |>unit: 'MB' }", 'MB'],
  ["{ as: 'port', |>pattern: /a/ }", 'pattern'],
  ["{ as: 'array', |>of: 'interger' }", 'interger'],
  ["{ as: 'url', |>secret: 'yes' }", 'boolean'],
];

const OTHER_MISTAKES = [
  ["env.integer('X', { required: true, |>defualt: 3 });", 'defualt'],
  ["env.boolean('X', { |>unit: 's' });", 'unit'],
  ["process.env.integer('X', { |>default: true });", /'(true|boolean)' is not assignable/],
  ["env.array('X', { |>of: 'interger' });", 'interger'],
  ["defineSchema({ X: 'port' }).load({ from: {}, |>gruops: 'a' });", 'gruops'],
  ["defineSchema({ X: 'port' }, { |>prefx: 'a' });", 'prefx'],
];

const HOVERS = [
  ["defineSchema({ X: { fromSet: ['debug', 'info'] } }).load().|>X", /X: "debug" \| "info"$/],
  ['defineSchema({ X: { required: false } }).load().|>X', /X: string \| undefined$/],
  ["defineSchema({ X: { as: 'port', groups: 'a' } }).load().|>X", /X: number \| undefined$/],
  ["register({ X: { fromSet: ['debug', 'info'], required: true } }).|>X", /X: "debug" \| "info"$/],
  ["register({ X: 'url' }).|>X", /X: URL \| undefined$/],
  ["const |>x = parse('1', 'url')", /x: URL \| undefined$/],
  ["const |>x = env.string('X', { fromSet: ['a', 'b'] })", /x: "a" \| "b" \| undefined$/],
  ["nenv('app', { x: { fromSet: ['a', 'b'] } }).|>x", /x: "a" \| "b" \| undefined$/],
];

function expectOneError(editor, code, words) {
  const errors = editor.errorsIn(code);
  const context = `${code}\n${JSON.stringify(errors, undefined, 2)}`;
  expect(errors, context).to.have.lengthOf(1);
  expect(errors[0].isAtCursor, context).to.equal(true);
  expect(errors[0].message, context).to.match(new RegExp(words)).and.have.length.below(MAX_ERROR_LENGTH);
}

function itHelpsInTheEditor(getEditor) {
  for (const [place, template] of Object.entries(PLACES)) {
    const withSpec = (spec) => template.replace('SPEC', spec);

    it(`puts one short error on each mistake in ${place}`, () => {
      expect(getEditor().errorsIn(withSpec("{ as: 'port', default: 1 }"))).to.deep.equal([]);
      for (const [spec, words] of MISTAKES) expectOneError(getEditor(), withSpec(spec), words);
      // An error about a property's value underlines the property's name.
      expectOneError(getEditor(), template.replace(/(\w: )?SPEC/, "|>$1'prot'"), 'prot');
    });

    it(`completes type names and options in ${place}`, () => {
      for (const spec of ["'|>'", "{ as: '|>' }"])
        expect(getEditor().completionsIn(withSpec(spec)), spec).to.include.members(['port', 'url', 'duration']);
      expect(getEditor().completionsIn(withSpec('{ |> }'))).to.include.members(['as', 'default', 'secret']);
      expect(getEditor().completionsIn(withSpec("{ as: 'duration', |> }")))
        .to.include.members(['unit', 'default', 'min'])
        .and.not.include('protocols');
    });

    it(`shows an option's documentation in ${place}`, () => {
      const docsOf = (spec) => getEditor().hoverIn(withSpec(spec)).docs;
      expect(docsOf("{ as: 'url', |>secret: true }")).to.include('Redact');
      expect(docsOf("{ as: 'port', |>default: 1 }")).to.include('A value of the type');
    });
  }

  it('puts one short error on each mistake in the options of a helper or a schema', () => {
    for (const [code, words] of OTHER_MISTAKES) expectOneError(getEditor(), code, words);
  });

  it("completes and documents a helper's options", () => {
    expect(getEditor().completionsIn("env.duration('X', { |> })")).to.include.members(['unit', 'default']);
    expect(getEditor().hoverIn("env.port('X', { |>default: 1 })").docs).to.include('A value of the type');
  });

  it('documents each helper by its type', () => {
    expect(getEditor().hoverIn("env.|>duration('X')").docs).to.include('Milliseconds');
    for (const owner of ['env', 'process.env'])
      expect(getEditor().hoverIn(`${owner}.|>integer('X')`).docs, owner).to.include('whole number');
  });

  it("shows a value's plain type on hover", () => {
    for (const [code, type] of HOVERS) expect(getEditor().hoverIn(code).signature, code).to.match(type);
  });
}

// TypeScript 7 has no language service that JavaScript can call.
for (const version of ['5.4', '5.9', ts.versionMajorMinor]) {
  describe(`the editor, on TypeScript ${version}`, () => {
    let editor;
    before(() => {
      const isOwn = version === ts.versionMajorMinor;
      editor = createEditor(isOwn ? ts : createRequire(import.meta.url)(tool(`typescript-${version}`)));
    });
    itHelpsInTheEditor(() => editor);
  });
}
