// Builds the addon into prebuilds/<platform>-<arch>/envish.node.
//   --optional         a failed build is a notice, not an error: the JS reader serves
//   --if-needed        keep an addon that loads here, whatever its age
//   --compare-content  make a call on every read, as on C libraries other than glibc
//   --sanitize         build with AddressSanitizer
//   --out FILE         write it there instead
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const flag = { type: 'boolean', default: false };
const { values: flags } = parseArgs({
  options: { optional: flag, 'if-needed': flag, 'compare-content': flag, sanitize: flag, out: { type: 'string' } },
});
const target = flags.out ?? path.join(__dirname, 'prebuilds', `${process.platform}-${process.arch}`, 'envish.node');
const sources = fs.readdirSync(__dirname).filter((name) => /\.(cc|h|gyp)$/.test(name));

function isUsable() {
  if (flags['compare-content'] || flags.sanitize || !fs.existsSync(target)) return false;
  const builtAt = fs.statSync(target).mtimeMs;
  const outdated = sources.some((name) => fs.statSync(path.join(__dirname, name)).mtimeMs > builtAt);
  if (outdated && !flags['if-needed']) return false;
  return spawnSync(process.execPath, ['-e', 'require(process.argv[1])', path.resolve(target)]).status === 0;
}

function nodeGypCommand() {
  const prefix = path.dirname(path.dirname(process.execPath));
  const bundled = path.join(prefix, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  const script = [process.env.npm_config_node_gyp, bundled].find((file) => file && fs.existsSync(file));
  // Node's own headers save a download.
  const headers = fs.existsSync(path.join(prefix, 'include/node/node_api.h')) ? [`--nodedir=${prefix}`] : [];
  return [...(script ? [process.execPath, script] : ['node-gyp']), 'rebuild', ...headers];
}

// Built in a scratch folder, since make cannot handle a path with a space.
function build(folder) {
  for (const name of sources) fs.copyFileSync(path.join(__dirname, name), path.join(folder, name));
  fs.symlinkSync(path.dirname(require.resolve('node-addon-api/package.json')), path.join(folder, 'addon-api'));
  const [command, ...args] = nodeGypCommand();
  const variables = [`-Dcompare_content=${Number(flags['compare-content'])}`, `-Dsanitize=${Number(flags.sanitize)}`];
  const result = spawnSync(command, [...args, '--', ...variables], { cwd: folder, encoding: 'utf8' });
  if (result.status !== 0) throw result.error ?? new Error(result.stderr);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  // Overwriting in place would crash a process that has the old addon loaded.
  fs.copyFileSync(path.join(folder, 'build/Release/envish.node'), `${target}.new`);
  fs.renameSync(`${target}.new`, target);
}

if (process.platform !== 'win32' && !isUsable()) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'envish-build-'));
  try {
    build(folder);
  } catch (error) {
    console.error(`${error.message}\nenvish: the addon was not built. It needs a C++ compiler, make and Python.`);
    if (flags.optional) console.error('envish: the JS reader will serve, with the same results.');
    else process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
