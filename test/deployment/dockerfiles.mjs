import { UNKNOWN } from './probe.mjs';

// Each row has a Dockerfile, the variables that its image should get, and the service's other build settings.
export const DOCKERFILES = {
  'quotes and escapes': [
    String.raw`FROM scratch
env A="a \"b\" \n" B=c\ d'$e\' C=\$x"it's"`,
    { A: 'a "b" \\n', B: 'c d$e\\', C: "$xit's" },
  ],
  'the older form of ENV': ['FROM scratch\nENV A some  "quoted" text=1\nENV B ""', { A: 'some  quoted text=1', B: '' }],
  'continued lines, with comments among them': [
    'FROM scratch\n  ENV A=a \\  \n  # B=no \\\n\n  B="b\\\n c" \\\n\tC=c#d\n# \\\nENV A=$A!',
    { A: 'a!', B: 'b c', C: 'c#d' },
  ],
  'another escape character': ['# escape=`\nFROM scratch\nENV A=C:\\app `\n B=a` b', { A: 'C:\\app', B: 'a b' }],
  'an escape directive that comes too late': ['# a\n# escape=`\nFROM scratch\nENV A=a\\ b`', { A: 'a b`' }],
  'a heredoc': [
    'FROM scratch\nCOPY <<EOF <<-"END" /x/\nENV A=no\nEOF\n\tFROM no\n\tEND\nENV B="<<EOF"',
    { B: '<<EOF' },
  ],
  'references within one ENV': ['FROM scratch\nENV A=1\nENV A=2 B=$A\nENV C=${A}$B', { A: '2', B: '1', C: '21' }],
  operators: [
    'FROM scratch\nARG S=s E=\nENV A=${U:-"a b"}${E:-e}${S:-no} B=${S:+${U:-$S}}${E:+no}${U:+no} C="$ ${S}}"',
    { A: 'a bes', B: 's', C: '$ s}' },
  ],
  'an ARG, which the container does not get': ['FROM scratch\nARG A=a\nARG X\nENV B=$A C=$X', { B: 'a', C: '' }],
  'build arguments': ['FROM scratch\nARG X=no Y\nENV A=$X B=$Y', { A: 'x', B: 'y' }, { args: { X: 'x', Y: 'y' } }],
  'a global ARG': ['ARG X=x\nARG Y=${X}y\nFROM scratch\nARG Y\nENV A=$Y', { A: 'xy' }],
  'the last stage and its bases': [
    'FROM scratch AS base\nENV A=base B=base\nFROM base AS builder\nENV C=builder\nFROM --platform=linux/amd64 base\nENV B=$A!',
    { A: 'base', B: 'base!' },
  ],
  'a target': ['FROM scratch as dev\nENV A=dev\nFROM dev\nENV A=prod', { A: 'dev' }, { target: 'dev' }],
  'a stage that an ARG chooses': [
    'ARG MODE=dev\nFROM scratch AS dev\nENV A=dev\nFROM scratch AS prod\nENV A=prod\nFROM ${MODE}\nENV B=b',
    { A: 'prod', B: 'b' },
    { args: { MODE: 'prod' } },
  ],
  'the ARG of a base stage': ['FROM scratch AS base\nARG X=x\nFROM base\nENV A=$X', { A: 'x' }],
  ONBUILD: ['FROM scratch AS base\nONBUILD ENV A=a\nFROM base\nONBUILD ENV B=no', { A: 'a' }],
  'what only the base image or Docker knows': [
    'FROM node:24\nARG TARGETARCH\nENV A=$NODE_VERSION B=$TARGETARCH C=${PORT:-80}',
    { A: UNKNOWN, B: UNKNOWN, C: '80' },
  ],
  'a pattern, which is not worked out': ['FROM scratch\nARG X=v1\nENV A=${X#v}', { A: UNKNOWN }],
  'a name that CMD sets': ['FROM scratch\nCMD B=1 true\nCMD ["sh", "-c", "A=1 node ."]', { A: UNKNOWN }],
};
