/** Whether two values are equal in content. For primitives and URLs, and arrays and plain objects made of them. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (a instanceof URL || b instanceof URL) return String(a) === String(b);
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  for (const key in a) {
    if (!sameData(a[key], b[key])) return false;
  }
  for (const key in b) {
    if (!(key in a) && b[key] !== undefined) return false;
  }
  return true;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
