// Prints envish's speed as ratios to its peers: npm run bench [-- SECTION…]
// Each figure is the best of several new processes, since noise only ever adds time. The two sides take turns.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { env } from 'envish';

const all = readdirSync(new URL('sections', import.meta.url)).map((file) => file.replace('.mjs', ''));

console.log(`Node ${process.version}, ${process.platform}-${process.arch}, ${cpus()[0]?.model}, ${env.reader} reader`);
console.log('A ratio above 1 means that ours is faster. In brackets: our time / theirs.');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  console.log();
  const { run } = await import(`./sections/${name}.mjs`);
  await run();
}
