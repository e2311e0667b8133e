// The page's tables, as its script holds them.

interface Row {
  element: HTMLTableRowElement;
  table: Table;
  target?: Target;
  /** In small letters, for the filter. */
  text?: string;
}

interface Tab extends Omit<Scene["tabs"][number], "targets"> {
  title: string;
  button: HTMLElement;
  panel: HTMLElement;
  tables: Table[];
}
