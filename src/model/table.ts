/** Rows of text under named columns, such as a plate map. Every row has a cell for each column. */
export interface Table {
  columns: string[];
  rows: string[][];
}
