/** A sentence that offers the known name nearest to a mistyped one, with a space before it, or "" if none is near. */
export function suggestion(typed: string, known: Iterable<string>): string {
  const name = nearest(typed, known);
  return name === undefined ? "" : ` Did you mean ${name}?`;
}

/** The known name that `typed` most likely stands for. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  if (typed.length > 64) return undefined;
  const word = typed.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const name of known) {
    const candidate = name.toLowerCase();
    const distance = Math.min(
      word.length > 2 && candidate.startsWith(word) ? 0.9 : Infinity,
      editDistance(word, candidate),
    );
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best;
}

// Swapped neighbours count as one edit, since they are the commonest slip.
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}
