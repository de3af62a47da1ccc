/** Where text comes from. */
export interface Source {
  get(name: string): string | undefined;
  /** A fresh copy of every variable. */
  toObject(): Record<string, string>;
  /** A faster way to read one name again and again. */
  cell?(name: string): Cell;
  /** The place in a file that set a variable. */
  locate?(name: string): Place | undefined;
  /** The variables are another machine's, so the paths in them mean nothing here. */
  readonly remote?: boolean;
}

export interface Cell {
  read(): string | undefined;
}

export function cellOf(source: Source, name: string): Cell {
  return source.cell?.(name) ?? { read: () => source.get(name) };
}

export interface Place {
  readonly file: string;
  readonly line?: number;
}

/** Variables as an object. Numbers and booleans are read as their text; `null` and `undefined` as unset. */
export type Variables = Readonly<Record<string, string | number | boolean | bigint | null | undefined>>;
