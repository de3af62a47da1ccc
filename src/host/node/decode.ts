import type { Decoded, FileFailure } from '../host.js';

// Bytes 0x80 to 0x9F. TextDecoder cannot do this: several Node releases decode Windows-1252 as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function isUtf8(bytes: Buffer): boolean {
  return process.getBuiltinModule('node:buffer').isUtf8(bytes);
}

function utf16Order(bytes: Buffer): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  // With no byte-order mark, UTF-16 shows in the zero bytes of the ASCII that a config file starts with.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0) return 'be';
  return undefined;
}

function decodeUtf16(bytes: Buffer, order: 'le' | 'be', failFile: FileFailure): string {
  const failMixed = (): never => failFile('file-malformed', 'is UTF-16 that is cut short or mixed; save it as UTF-8');
  if (bytes.length % 2 !== 0) failMixed();
  const text = (order === 'le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  // If a shell appended UTF-8 lines to the file, they decode as one last line that has no ASCII in it.
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  if (bytes.at(-1) === 0x0a && lastLine !== '' && !/[ -~]/.test(lastLine)) failMixed();
  return text;
}

// Each line is decoded by itself, because a file that two editors touched can hold both encodings.
function decodeLegacy(bytes: Buffer): Decoded {
  let legacyLine: number | undefined;
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .map((line, index) => {
      if (!/[\x80-\xff]/.test(line)) return line;
      const lineBytes = Buffer.from(line, 'latin1');
      if (isUtf8(lineBytes)) return lineBytes.toString('utf8');
      legacyLine ??= index + 1;
      return line.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
    });
  return { text: lines.join('\n'), legacyLine };
}

export function decode(given: Uint8Array, failFile: FileFailure): Decoded {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  const order = utf16Order(bytes);
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const decoded: Decoded = order
    ? { text: decodeUtf16(bytes, order, failFile) }
    : isUtf8(body)
      ? { text: body.toString('utf8') }
      : decodeLegacy(body);
  const nul = decoded.text.indexOf('\0');
  if (nul >= 0) {
    const cause = 'has a NUL character, so it is binary, UTF-32, or a mix of UTF-8 and UTF-16; save it as UTF-8';
    failFile('file-malformed', cause, decoded.text.slice(0, nul).split('\n').length);
  }
  return { ...decoded, text: decoded.text.replace(/^\ufeff+/, '') };
}
