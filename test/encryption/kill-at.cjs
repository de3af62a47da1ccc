// Preloaded into envish. It kills the process just before its Nth call that changes a file, N being KILL_AT.
const fs = require('node:fs');

let remaining = Number(process.env.KILL_AT);
for (const name of ['writeFileSync', 'fsyncSync', 'fchmodSync', 'renameSync', 'rmSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (--remaining === 0) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}
