/** Sizes and field offsets, in bytes, of the C structs that content reads or fills, on 64-bit Linux. */
export const contentStructs = {
  GEnumClass: { size: 32, fields: { n_values: 16, values: 24 } },
  GFlagsClass: { size: 24, fields: { n_values: 12, values: 16 } },
  GEnumValue: { size: 24, fields: { value: 0, value_nick: 16 } },
  GFlagsValue: { size: 24, fields: { value: 0, value_nick: 16 } },
  GParamSpec: { size: 72, fields: { name: 8, flags: 16, value_type: 24 } },
  GSignalQuery: { size: 56, fields: { signal_name: 8, return_type: 32 } },
  GSList: { size: 16, fields: { data: 0, next: 8 } },
  GtkCssLocation: { size: 40, fields: { lines: 16 } },
  GtkTextIter: { size: 80, fields: {} },
} as const;
