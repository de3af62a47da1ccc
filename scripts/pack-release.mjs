// Packs the release, with a prebuilt addon for each Linux processor. Each addon is run before it is packed.
//   node scripts/pack-release.mjs [FOLDER]    the tarball goes into FOLDER, or else into the working folder
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { compilerFor, nodeCommandFor, PROCESSORS, programsFor } from './linux-targets.mjs';
import { copyPackage, ROOT } from './package-files.mjs';

/** The newest library versions that an addon may need: those of Node 20's own Linux builds. */
const NEWEST = { 'GLIBC_2.': 28, 'GLIBCXX_3.4.': 25, 'CXXABI_1.3.': 11 };

const READ_AND_WRITE = `const { env } = require('./dist/index.js');
  require('node:assert').equal(env.reader, 'native', env.readerReason);
  const texts = [env.get('PROBE'), ((process.env.PROBE = 'second'), env.get('PROBE'))];
  require('node:assert').deepEqual(texts, ['first', 'second']);`;

const run = (command, args, options) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options });

function checkLibraryVersions(addon) {
  const headers = run('readelf', ['--version-info', addon]);
  for (const [version, prefix, minor] of headers.matchAll(/Name: (\w+_[\d.]+?\.)(\d+)(?=\s)/g)) {
    if (Number(minor) > NEWEST[prefix]) throw new Error(`${addon} needs too new a library (${version}).`);
  }
}

function addPrebuild(packageFolder, arch, scratch) {
  const addon = join(packageFolder, `native/prebuilds/linux-${arch}/envish.node`);
  const env = { ...process.env, CXX: compilerFor(arch) };
  run(process.execPath, [join(ROOT, 'native/build.js'), '--force', '--arch', arch, '--out', addon], { env });
  checkLibraryVersions(addon);
  const [command, ...args] = nodeCommandFor(arch, scratch);
  run(command, [...args, '-e', READ_AND_WRITE], { cwd: packageFolder, env: { PATH: env.PATH, PROBE: 'first' } });
}

const missing = PROCESSORS.flatMap(programsFor).filter((program) => spawnSync(program, ['--version']).error);
if (missing.length > 0) {
  console.error(`pack:release needs ${missing.join(' and ')}. See docs/guides/installing.md.`);
  process.exit(1);
}

const scratch = mkdtempSync(join(tmpdir(), 'envish-release-'));
try {
  const packageFolder = copyPackage(join(scratch, 'envish'));
  rmSync(join(packageFolder, 'native/prebuilds'), { recursive: true, force: true });
  for (const arch of PROCESSORS) addPrebuild(packageFolder, arch, scratch);
  const destination = resolve(process.argv[2] ?? '.');
  const name = run('npm', ['pack', '--silent', '--pack-destination', destination], { cwd: packageFolder });
  console.log(join(destination, name.trim()));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
