/** Of dialogs and of compressed files. */
export const BuilderEnums = {
  GTK_RESPONSE_ACCEPT: -3,
  G_FILE_TEST_IS_REGULAR: 1,
  G_FILE_TEST_IS_DIR: 4,
  G_ZLIB_COMPRESSOR_FORMAT_GZIP: 1,
  G_CONVERTER_INPUT_AT_END: 1,
  G_CONVERTER_FINISHED: 2,
} as const;
