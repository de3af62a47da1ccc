// The prebuilt addons of `npm run pack:release`, each on its processor and on glibc 2.28, under qemu.
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { downloadNode, emulatorFor } from '../../scripts/linux-targets.mjs';
import { folderWith } from '../support/files.mjs';
import { npm } from '../support/packed.mjs';
import { countCalls, randomWrites } from '../support/reader-scenarios.mjs';
import { succeed } from '../support/run.mjs';
import { installPrograms } from './programs.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';

const CONDA = {
  x64: { platform: 'linux-64', sysroot: 'x86_64-conda-linux-gnu/sysroot' },
  arm64: { platform: 'linux-aarch64', sysroot: 'aarch64-conda-linux-gnu/sysroot' },
};

/** qemu's arguments for a Node of that processor that is linked to glibc 2.28. */
function nodeOnOldGlibc(arch) {
  const { platform, sysroot } = CONDA[arch];
  const packages = [`sysroot_${platform}=2.28`, 'libstdcxx', ...(arch === 'x64' ? ['nodejs=20.19.3'] : [])];
  const prefix = dirname(installPrograms(`--platform=${platform}`, ...packages));
  const node = arch === 'x64' ? join(prefix, 'bin/node') : downloadNode(arch, folderWith());
  const libraries = [join(prefix, sysroot, 'lib64'), join(prefix, 'lib')].join(':');
  return ['-L', join(prefix, sysroot), '-E', `LD_LIBRARY_PATH=${libraries}`, node];
}

describe('the release tarball', () => {
  const cwd = folderWith({ ...TOUR_FILES, 'package.json': '{}' });
  before(() => {
    const release = succeed(process.execPath, ['scripts/pack-release.mjs', folderWith()], { env: process.env });
    npm(['install', '--no-audit', release.trim()], cwd);
  });

  for (const arch of Object.keys(CONDA)) {
    describe(`on ${arch}`, () => {
      let node;
      const resultOf = (body) => JSON.parse(node('-p', `JSON.stringify((${body})(require('envish')))`));
      before(() => {
        const command = nodeOnOldGlibc(arch);
        node = (...args) => succeed(emulatorFor(arch), [...command, ...args], { cwd, env: UNFORCED });
      });

      it('runs on glibc 2.28', () => {
        const platform = () => ({ arch: process.arch, glibc: process.report.getReport().header.glibcVersionRuntime });
        expect(resultOf(platform)).to.deep.equal({ arch, glibc: '2.28' });
      });

      it('takes the tour on the native reader', () => expect(node('by-require.cjs')).to.equal('native\n'));
      it('finds the launch block', () => expect(resultOf(countCalls)).to.deep.equal([2, 0, 100]));
      it('is right under random writes', () => expect(resultOf(randomWrites)).to.deep.equal([]));
    });
  }
});
