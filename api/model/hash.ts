const FNV_OFFSET_BASIS = 0xcbf29ce484222325n;
const FNV_PRIME = 0x100000001b3n;

/** The FNV-1a hash of some text, in 64 bits. */
export function fnvHash(text: string): bigint {
  let value = FNV_OFFSET_BASIS;
  for (const byte of new TextEncoder().encode(text)) {
    value = BigInt.asUintN(64, (value ^ BigInt(byte)) * FNV_PRIME);
  }
  return value;
}
