// Ways to run on a C library other than the machine's own, on Linux x64.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { GLIBC } from '../sources/foreign-cases.mjs';
import { folderWith } from '../support/files.mjs';
import { succeed } from '../support/run.mjs';

// From Debian's musl-tools.
const MUSL_HEADERS = '/usr/include/x86_64-linux-musl';
const MUSL_ARCHIVE = '/usr/lib/x86_64-linux-musl/libc.a';

let environmentLibrary;

/** A `before` hook. */
export function skipWithoutMusl() {
  if (!existsSync(MUSL_ARCHIVE)) this.skip();
}

/** musl's own environment functions, which free what they replace, as a library to preload into a glibc Node. */
export function muslEnvironmentLibrary() {
  if (!environmentLibrary) {
    const objects = ['getenv', 'setenv', 'putenv', 'unsetenv', 'clearenv', 'strchrnul'].map((name) => `${name}.lo`);
    const cwd = folderWith({
      'errno.c': '#include <errno.h>\nint* ___errno_location(void) { return &errno; }\n',
    });
    succeed('ar', ['x', MUSL_ARCHIVE, ...objects], { cwd });
    succeed('cc', ['-shared', '-fPIC', '-o', 'musl-env.so', 'errno.c', ...objects], { cwd });
    environmentLibrary = join(cwd, 'musl-env.so');
  }
  return environmentLibrary;
}

/** C++ sources, compiled against musl's headers and linked with musl alone. */
export function muslProgram(...sources) {
  const folder = folderWith();
  const version = succeed('c++', ['-dumpversion']).trim();
  const headers = [
    `/usr/include/c++/${version}`,
    `/usr/include/x86_64-linux-gnu/c++/${version}`,
    MUSL_HEADERS,
    succeed('c++', ['-print-file-name=include']).trim(),
  ];
  // The headers of the C++ library were made for glibc. In C++20 they hold all of std::string.
  const flags = ['-std=c++20', '-O2', '-fno-exceptions', '-D__GLIBC_PREREQ(a,b)=0', '-D__locale_t=locale_t'];
  const paths = ['-nostdinc', '-Inative', ...headers.flatMap((path) => ['-isystem', path])];
  const objects = sources.map((source, index) => {
    const object = join(folder, `${index}.o`);
    succeed('c++', [...flags, ...paths, '-c', source, '-o', object]);
    return object;
  });
  succeed('musl-gcc', ['-o', join(folder, 'program'), ...objects]);
  return join(folder, 'program');
}

/** A Node on glibc 2.41 or later: this one, or a copy that is linked to the libraries in the folder $NEWER_GLIBC. */
export function nodeOnGlibc241() {
  const folder = process.env.NEWER_GLIBC;
  if (!folder) return GLIBC?.split('.')[1] >= 41 ? process.execPath : undefined;
  const node = join(folderWith(), 'node');
  copyFileSync(process.execPath, node);
  // Not through ld.so as a command, where the addon would find no launch block.
  succeed('patchelf', ['--set-interpreter', join(folder, 'ld-linux-x86-64.so.2'), node]);
  succeed('patchelf', ['--force-rpath', '--set-rpath', folder, node]);
  return node;
}
