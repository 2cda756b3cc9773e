export function grabKey(): never {
  throw new Error("TO BE WRITTEN");
}
