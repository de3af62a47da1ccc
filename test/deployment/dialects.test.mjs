import { expect } from 'chai';
import { writeFiles } from '../support/files.mjs';
import { observed, probeProject, UNKNOWN } from './probe.mjs';

// Each row has a variable's lines, with @ for its name, and the text that it should get.
const LINES = {
  docker: [
    ['@="x" # c $S\\n \r', '"x" # c $S\\n '],
    ['  @=a=b', 'a=b'],
    ['#@=1', undefined],
    ['@=1\n@=2', '2'],
  ],
  compose: [
    ['export @ : x # c', 'x'],
    ['@= # x', '# x'],
    ['\x85@=x\ufeff\x85', 'x\ufeff'],
    ['@=a\\n#b', 'a\\n#b'],
    ["@='$S \\'\\n'", "$S '\\n"],
    ['@="$S \\$S \\"\\t\\0101\\q\nz" # c', 'shell $S "\tA\\q\nz'],
    ['S=file\nX=earlier\n@=$S ${X}', 'shell earlier'],
  ],
  systemd: [
    ['@ = a\\ b "c" $S  \r', 'a b "c" $S'],
    ['@=a\\\nb', 'ab'],
    ['@=\'\\n\nz\' "\\n\\$\\""', '\\n\nz\\n$"'],
    ['@="x" # c', 'x# c'],
    [';@=1', undefined],
    ['export @=1', undefined],
    ['@="open\nA=1', 'open\nA=1'],
  ],
};
// Each row has a line, and the start of the warning that it should get.
const WARNED_LINES = {
  docker: [
    ['V0=a # c', 'V0 has a #'],
    ['V1=a ', 'V1 starts or ends'],
    ['V2=#fff'],
    ['V3=a b\r'],
    ['S3_BUCKET=abc #prod', 'S3_BUCKET has a #'],
    ['BORDER=solid #fff, as in #12'],
    ['CHANNELS=#one #two'],
    ['V4="MIIE', 'V4 has a quote that does not close'],
    ['hunter2q="', 'This line has a quote'],
    ['kZ9hunter2== ', 'This line starts or ends'],
    ['MZXW6== ', 'This line starts or ends'],
  ],
  systemd: [
    ['V0=abc #prod', 'V0 has a #'],
    ['V1= # c', 'V1 has a #'],
    ['V2=C:\\app', 'V2 has a backslash that systemd drops'],
    ['V3=C:\\', 'V3 ends in a backslash'],
    ['LOST=1'],
    ['V4=-a\\ b\\\\ \\'],
    ['  -c'],
    ["V5='C:\\app #1\\'"],
    ['# wrapped \\'],
    ['# in C:\\', 'This line is a comment that ends in a backslash'],
    ['V6= #fff'],
    ['hunter2q="', 'This line has a quote'],
  ],
};
const NAMES = Array.from({ length: 7 }, (_, index) => `V${index}`);

describe('envish check --dialect', () => {
  let folder, envish;
  before(() => ({ folder, envish } = probeProject(NAMES, {}, { API_TOKEN: { secret: true, required: false } })));
  function check(dialect, content, env = { S: 'shell' }) {
    writeFiles(folder, { 'app.env': content });
    const report = JSON.parse(envish(`check --json -e app.env --dialect ${dialect}`, { env }).stdout);
    return { ...observed(report), inherited: report.inherited };
  }

  for (const [dialect, lines] of Object.entries(LINES)) {
    it(`reads as ${dialect} does`, () => {
      const { values } = check(dialect, lines.map(([text], index) => text.replaceAll('@', NAMES[index])).join('\n'));
      expect(lines.map((_, index) => values[NAMES[index]])).to.deep.equal(lines.map(([, text]) => text));
    });
  }

  it('lets the file beat the environment, and points out what systemd passes over', () => {
    const content = '\ufeffV0=1\nV1=file\nhunter2\nAPI_TOKEN_FILE=/run/token\n';
    const { values, messages, inherited } = check('systemd', content, { V1: 'shell', V2: 'shell' });
    expect(values).to.deep.equal({ V1: 'file', V2: 'shell', API_TOKEN: UNKNOWN });
    expect(inherited).to.deep.equal(['V2']);
    expect(messages.join('\n')).to.match(/^app.env:1: V0 .*byte-order mark.\napp.env:3: This line sets nothing/);
  });

  it('warns of comments that Compose keeps, and text that it drops', () => {
    const causesOf = (...given) => check(...given).messages.map((message) => /V\d \w+ \w+ \S+/.exec(message)[0]);
    expect(causesOf('compose', 'V0= # c\nV1=a # c\nV2=#fff')).to.deep.equal(['V0 has a #']);
    expect(check('compose', 'V0="a"b\nS').messages.join()).to.match(/V0 goes on after .*app.env:2: This line ends the/);
  });

  for (const [dialect, lines] of Object.entries(WARNED_LINES)) {
    it(`warns of what ${dialect} keeps or drops, and names no piece of a secret`, () => {
      const { messages } = check(dialect, lines.map(([text]) => text).join('\n'));
      const expected = lines.flatMap(([, words], index) => (words ? `app.env:${index + 1}: ${words}` : []));
      expect(messages).to.have.lengthOf(expected.length);
      for (const words of expected) expect(messages.join('\n')).to.include(words);
    });
  }

  for (const [dialect, content, words] of [
    ['docker', 'V0=1\nexport KEY=hunter2', 'app.env:2: The file has a blank in a name'],
    ['docker', '# c\rKEY=hunter2\r', 'its lines end in CR alone'],
    ['docker', Buffer.from('\ufeffKEY=hunter2', 'utf16le'), 'is UTF-16'],
    ['systemd', Buffer.from('# café\nV0=1\nKEY=hunter2é', 'latin1'), 'app.env:3: The file is not UTF-8'],
    ['compose', 'V0=1\n\ufeffKEY=hunter2', 'app.env:2: The file has a byte-order mark after its start'],
    ['compose', 'V0="a\nb"\nKEY="hunter2', 'app.env:3: The file has a quote that never closes'],
  ]) {
    it(`refuses what ${dialect} does: ${words}`, () => {
      expect(check(dialect, content).messages.join()).to.include(words).and.not.include('hunter2');
    });
  }
});
