export function pickWindow(): never {
  throw new Error("TO BE WRITTEN");
}
