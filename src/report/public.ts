export type { Table, TableColumn, TableRow, TableValue } from './tables/table.js';
export { formatTable, type TableFormat } from './tables/table-formats.js';
