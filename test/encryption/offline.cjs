// Preloaded into dotenvx. It ends the process at any attempt to reach the network or to start another program.
const forbid = (object, ...names) => {
  for (const name of names) {
    object[name] = () => {
      process.stderr.write(`dotenvx called ${name}\n`);
      process.exit(99);
    };
  }
};

forbid(require('node:net').Socket.prototype, 'connect');
forbid(require('node:dgram'), 'createSocket');
forbid(require('node:dns'), 'lookup');
forbid(require('node:child_process'), 'spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork');
forbid(globalThis, 'fetch');
