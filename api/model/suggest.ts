/** Longer input is no typing mistake, and would be slow to compare. */
const MAX_TYPED_LENGTH = 64;
/** One edit is tolerated for each so many characters, and always at least one. */
const CHARACTERS_PER_EDIT = 3;
const MIN_PREFIX_LENGTH = 3;
/** A name that starts with the typed word is a better guess than a name that is one edit away. */
const PREFIX_DISTANCE = 0.9;

/** A sentence that offers the known name nearest to a mistyped one, with a space before it, or "" if none is near. */
export function suggestion(typed: string, known: Iterable<string>): string {
  const name = nearest(typed, known);
  return name === undefined ? "" : ` Did you mean ${name}?`;
}

/** The known name that `typed` most likely stands for. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  if (typed.length > MAX_TYPED_LENGTH) return undefined;
  const word = typed.toLowerCase();
  let best: string | undefined;
  const toleratedEdits = Math.max(1, Math.floor(word.length / CHARACTERS_PER_EDIT));
  let bestDistance = toleratedEdits + 1;
  for (const name of known) {
    const candidate = name.toLowerCase();
    const isPrefix = word.length >= MIN_PREFIX_LENGTH && candidate.startsWith(word);
    const distance = Math.min(isPrefix ? PREFIX_DISTANCE : Infinity, editDistance(word, candidate));
    if (distance < bestDistance) {
      best = name;
      bestDistance = distance;
    }
  }
  return best;
}

/** The Levenshtein distance, except that two swapped neighbours, the commonest typing mistake, count as one edit. */
function editDistance(a: string, b: string): number {
  // rows[i][j] is the distance between the first i characters of `a` and the first j characters of `b`.
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const byDeleting = rows[i - 1][j] + 1;
      const byInserting = row[j - 1] + 1;
      const byReplacing = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(byDeleting, byInserting, byReplacing);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}
