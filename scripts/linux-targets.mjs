// The Linux processors that a release has prebuilds for, and how to compile and run for each.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const GNU_NAMES = { x64: 'x86_64', arm64: 'aarch64' };
const NODE_VERSION = '20.19.4';

export const PROCESSORS = Object.keys(GNU_NAMES);

export const compilerFor = (arch) => `${GNU_NAMES[arch]}-linux-gnu-g++`;
export const emulatorFor = (arch) => `qemu-${GNU_NAMES[arch]}`;
export const programsFor = (arch) => [compilerFor(arch), ...(arch === process.arch ? [] : [emulatorFor(arch)])];

/**
 * Downloads Node for that processor into `folder`, and gives its path. This is one file that runs on glibc 2.28.
 * Debian's Node needs a later glibc, and conda-forge's for arm64 needs an ICU that not every mirror has.
 */
export function downloadNode(arch, folder) {
  const options = { cwd: folder, encoding: 'utf8' };
  const tarball = execFileSync('npm', ['pack', '--silent', `node-linux-${arch}@${NODE_VERSION}`], options).trim();
  execFileSync('tar', ['-xzf', tarball, 'package/bin/node'], options);
  return join(folder, 'package/bin/node');
}

/** The command that starts Node for that processor: this Node, or a download under qemu. */
export function nodeCommandFor(arch, folder) {
  if (arch === process.arch) return [process.execPath];
  return [emulatorFor(arch), '-L', `/usr/${GNU_NAMES[arch]}-linux-gnu`, downloadNode(arch, folder)];
}
