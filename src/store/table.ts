// A table is declared once. Its row type, its DDL in both dialects and its backup all come from the declaration.

interface ColumnTypes {
  text: string;
  /** A whole number up to 2^53; times are milliseconds since the epoch, and booleans are 0 or 1. */
  integer: number;
  blob: Buffer;
}

export type ColumnType = keyof ColumnTypes;

/** A trailing `?` allows null. */
type Column = ColumnType | `${ColumnType}?`;

export interface Table<Columns extends Record<string, Column> = Record<string, Column>> {
  columns: Columns;
  primaryKey: string[];
  indexes?: string[][];
  unique?: string[][];
  /** Column to `table.column`. The row is deleted with the row that it refers to, which must be declared earlier. */
  references?: Partial<Record<string, string>>;
}

export type Row<T extends Table> = {
  [Name in keyof T["columns"]]: T["columns"][Name] extends `${infer Type extends ColumnType}?`
    ? ColumnTypes[Type] | null
    : ColumnTypes[T["columns"][Name] & ColumnType];
};

export function table<const Columns extends Record<string, Column>>(
  columns: Columns,
  keys: {
    primaryKey: (keyof Columns & string)[];
    indexes?: (keyof Columns & string)[][];
    unique?: (keyof Columns & string)[][];
    references?: Partial<Record<keyof Columns & string, string>>;
  },
): Table<Columns> {
  return { columns, ...keys };
}
