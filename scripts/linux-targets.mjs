// The Linux processors that a release has prebuilds for, and how to compile and run for each.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const GNU_NAMES = { x64: 'x86_64', arm64: 'aarch64' };
const CONDA = {
  x64: { platform: 'linux-64', node: '20.19.3' },
  arm64: { platform: 'linux-aarch64', node: '20.18.1' },
};

export const PROCESSORS = Object.keys(GNU_NAMES);

export const compilerFor = (arch) => `${GNU_NAMES[arch]}-linux-gnu-g++`;
export const emulatorFor = (arch) => `qemu-${GNU_NAMES[arch]}`;
export const programsFor = (arch) => [
  compilerFor(arch),
  ...(arch === process.arch ? [] : [emulatorFor(arch), 'micromamba']),
];

/** Has micromamba install conda-forge's Node for that processor, and any other packages, in `folder`. Gives the prefix. */
export function installNode(arch, folder, ...packages) {
  const { platform, node } = CONDA[arch];
  const prefix = join(folder, `node-${arch}`);
  const flags = ['--yes', '--quiet', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  execFileSync('micromamba', ['create', ...flags, '--platform', platform, `nodejs=${node}`, ...packages]);
  return prefix;
}

/** The command that starts Node for that processor: this Node, or a download under qemu. */
export function nodeCommandFor(arch, folder) {
  if (arch === process.arch) return [process.execPath];
  return [emulatorFor(arch), '-L', `/usr/${GNU_NAMES[arch]}-linux-gnu`, join(installNode(arch, folder), 'bin/node')];
}
