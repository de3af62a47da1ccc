// Prints the nanoseconds that a new process takes to load a library and 50 variables: cold.cjs LIBRARY require|import
const KINDS = { string: 'text', integer: '42', boolean: 'true', port: '8080', url: 'https://example.com/path' };
const variables = Array.from({ length: 50 }, (_, index) => [`VAR_${index}`, Object.keys(KINDS)[index % 5]]);
const specs = (specFor) => Object.fromEntries(variables.map(([name, kind]) => [name, specFor(kind, name)]));

const libraries = {
  envish: [['envish'], ({ defineSchema }) => defineSchema(specs((kind) => kind)).load()],
  envalid: [
    ['envalid'],
    ({ cleanEnv, str, num, bool, port, url }) => {
      const validators = { string: str, integer: num, boolean: bool, port, url };
      return cleanEnv(
        process.env,
        specs((kind) => validators[kind]()),
      );
    },
  ],
  convict: [
    ['convict'],
    (exported) => {
      const formats = {
        string: String,
        integer: 'int',
        boolean: Boolean,
        port: 'port',
        url: (text) => void new URL(text),
      };
      const config = (exported.default ?? exported)(
        specs((kind, env) => ({ format: formats[kind], default: null, env })),
      );
      return config.validate().getProperties();
    },
  ],
  't3-env with zod': [
    ['zod', '@t3-oss/env-core'],
    ({ z }, { createEnv }) => {
      const integer = () => z.coerce.number().int();
      const schemas = {
        string: z.string,
        integer,
        boolean: z.stringbool,
        port: () => integer().max(65535),
        url: z.url,
      };
      return createEnv({ server: specs((kind) => schemas[kind]()), runtimeEnv: process.env });
    },
  ],
};

async function measure(library, style) {
  const [packages, load] = libraries[library];
  // An app that imports has started Node's ES module loader already.
  if (style === 'import') await import('./environment.mjs');
  const start = process.hrtime.bigint();
  const loaded =
    style === 'import'
      ? await Promise.all(packages.map((name) => import(name)))
      : packages.map((name) => require(name));
  const config = load(...loaded);
  const elapsed = Number(process.hrtime.bigint() - start);
  require('node:assert').equal(config.VAR_48, 8080);
  console.log(elapsed);
}

module.exports = { libraries: Object.keys(libraries), subjects: specs((kind) => KINDS[kind]) };
if (require.main === module) measure(process.argv[2], process.argv[3]);
