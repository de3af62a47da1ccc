// The forms that the API server requires of the names and paths in `env` and `envFrom`.

/** A field's allowed form. Messages give the description, and never the text, which may be a misplaced secret. */
export interface Format {
  readonly description: string;
  accepts(text: string): boolean;
}

const MAX_NAME_LENGTH = 253;
const POD_FIELD =
  /^(?:metadata\.(?:name|namespace|uid)|spec\.(?:nodeName|host|serviceAccountName)|status\.(?:host|pod)IPs?)$/;

export const VARIABLE_NAME: Format = {
  description: 'printable ASCII with no =. A no-break space is not ASCII',
  accepts: (text) => /^[ -<>-~]*$/.test(text),
};

export const OBJECT_NAME: Format = {
  description: 'lower-case letters, digits, - and ., with a letter or a digit at each end',
  accepts: (text) =>
    text.length <= MAX_NAME_LENGTH && text.split('.').every((part) => /^(?!-)[a-z\d-]+(?<!-)$/.test(part)),
};

/** In `envFrom`, the API server also lets a name end in a dash. */
export const ENV_FROM_NAME: Format = {
  ...OBJECT_NAME,
  accepts: (text) => OBJECT_NAME.accepts(text.replace(/.-$/, 'a')),
};

export const DATA_KEY: Format = {
  description: 'letters, digits, -, _ and .',
  accepts: (text) => text.length <= MAX_NAME_LENGTH && /^(?!\.\.|\.$)[\w.-]+$/.test(text),
};

function isLabelKey(key: string): boolean {
  const [, domain, name] = /^(?:([^/]*)\/)?([a-z\d](?:[\w.-]{0,61}[a-z\d])?)$/i.exec(key) ?? [];
  return name !== undefined && (domain === undefined || OBJECT_NAME.accepts(domain));
}

export const FIELD_PATH: Format = {
  description:
    "metadata.name, .namespace, .uid, .labels['KEY'] or .annotations['KEY'], spec.nodeName or .serviceAccountName, " +
    'or status.hostIP, .hostIPs, .podIP or .podIPs',
  accepts(text) {
    const [, map, key] = /^metadata\.(labels|annotations)\['(.*)'\]$/.exec(text) ?? [];
    return key === undefined ? POD_FIELD.test(text) : isLabelKey(map === 'labels' ? key : key.toLowerCase());
  },
};

export const API_VERSION: Format = { description: 'v1', accepts: (text) => text === 'v1' };

export const RESOURCE: Format = {
  description: 'limits. or requests., and then cpu, memory, ephemeral-storage or hugepages-SIZE',
  accepts: (text) => /^(?:limits|requests)\.(?:cpu|memory|ephemeral-storage|hugepages-.*)$/.test(text),
};

/** The server compares a quantity in its shortest form, so `1000m` passes for `1`, and `1024Ki` for `1Mi`. */
export function divisorOf(resource: string): Format {
  const isCpu = resource.endsWith('.cpu');
  return {
    description: isCpu ? '1m or 1' : 'one unit, such as 1, 1k, 1M, 1Ki or 1Mi',
    accepts(text) {
      const [, digits, unit = '', binary] = /^([\d.]+)(?:([mkMGTPE])|([KMGTPE])i)?$/.exec(text) ?? [];
      const base = binary ? 1024 : 1000;
      const size = Number(digits) * base ** (unit === 'm' ? -1 : ' KMGTPE'.indexOf(binary ?? unit.toUpperCase()));
      return size === 0 || (isCpu ? [-1, 0] : [0, 1, 2, 3, 4, 5, 6]).some((power) => base ** power === size);
    },
  };
}
