// Builds the addon into prebuilds/<platform>-<arch>/envish.node, unless a current one is there.
//   --force            build it even then
//   --optional         a failed build prints a notice and exits with 0, because the JS reader can take over
//   --compare-content  make a call on every read, as on C libraries other than glibc
//   --sanitize         build with AddressSanitizer
//   --arch ARCH        build for that processor, with the cross compiler that CXX names
//   --out FILE         write it there instead
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const flag = { type: 'boolean', default: false };
const { values: flags } = parseArgs({
  options: {
    force: flag,
    optional: flag,
    'compare-content': flag,
    sanitize: flag,
    arch: { type: 'string', default: process.arch },
    out: { type: 'string' },
  },
});
const target = path.resolve(
  flags.out ?? path.join(__dirname, 'prebuilds', `${process.platform}-${flags.arch}`, 'envish.node'),
);
const sources = fs.readdirSync(__dirname).filter((name) => /\.(cc|h|gyp)$/.test(name));

function isCurrent() {
  if (flags.force || flags['compare-content'] || flags.sanitize || !fs.existsSync(target)) return false;
  const builtAt = fs.statSync(target).mtimeMs;
  if (sources.some((name) => fs.statSync(path.join(__dirname, name)).mtimeMs > builtAt)) return false;
  return spawnSync(process.execPath, ['-e', 'require(process.argv[1])', target]).status === 0;
}

function nodeGypCommand(folder) {
  const prefix = path.dirname(path.dirname(process.execPath));
  const bundled = path.join(prefix, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  const script = [process.env.npm_config_node_gyp, bundled].find((file) => file && fs.existsSync(file));
  const program = script ? [process.execPath, script] : ['node-gyp'];
  const command = [...program, 'rebuild', '--loglevel=error', `--arch=${flags.arch}`];
  // Node's own headers save a download.
  if (!fs.existsSync(path.join(prefix, 'include/node/node_api.h'))) return command;
  fs.symlinkSync(prefix, path.join(folder, 'node'));
  return [...command, `--nodedir=${path.join(folder, 'node')}`];
}

/** Copies by reading, since Yarn keeps a package in a zip file that the compiler cannot open. */
function copyFiles(from, names, to) {
  for (const name of names) fs.writeFileSync(path.join(to, name), fs.readFileSync(path.join(from, name)));
}

// The build runs in a scratch folder, because make cannot handle a path with a space.
function build(folder) {
  const addonApi = path.dirname(require.resolve('node-addon-api/package.json'));
  const headers = fs.readdirSync(addonApi).filter((name) => name.endsWith('.h'));
  copyFiles(__dirname, sources, folder);
  copyFiles(addonApi, headers, folder);
  const [command, ...args] = nodeGypCommand(folder);
  const variables = [`-Dcompare_content=${Number(flags['compare-content'])}`, `-Dsanitize=${Number(flags.sanitize)}`];
  const result = spawnSync(command, [...args, '--', ...variables], { cwd: folder, encoding: 'utf8' });
  if (result.status === 0) return path.join(folder, 'build/Release/envish.node');
  const cause = result.error?.message ?? result.stderr.trimEnd();
  throw new Error(`${cause}\nThe build needs node-gyp (npm has it), a C++ compiler, make and Python.`);
}

function install(built) {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  // Overwriting in place would crash a process that has the old addon loaded.
  fs.copyFileSync(built, `${target}.new`);
  fs.renameSync(`${target}.new`, target);
}

if (process.platform !== 'win32' && !isCurrent()) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'envish-build-'));
  try {
    install(build(folder));
  } catch (error) {
    console.error(`${error.message}\nenvish: the addon was not built. The JS reader gives the same results.`);
    if (!flags.optional) process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
