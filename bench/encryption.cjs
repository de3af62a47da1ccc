// Prints the nanoseconds that a new process takes to load its library and decrypt a file: encryption.cjs SIDE FILE
const [side, file] = process.argv.slice(2);

// These options keep dotenvx from looking for keys anywhere but in the environment and .env.keys.
const FILES_ONLY = { noArmor: true, noNative: true, no1Password: true, noBitwarden: true };

const sides = {
  envish: () => require('envish').createEnv({}, { envFiles: file }).toObject(),
  dotenvx: () => require('@dotenvx/dotenvx').config({ path: file, processEnv: {}, quiet: true, ...FILES_ONLY }).parsed,
};

const start = process.hrtime.bigint();
const values = sides[side]();
const time = Number(process.hrtime.bigint() - start);
if (values.TOKEN_49 !== 'secret 49') throw new Error(`${side} did not decrypt the file`);
console.log(time);
