// Sentences with names and numbers, worded as model/prose.py words them.

/** @param {number} number @param {string} noun */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** "a, b and c", cut short after `most` of them. @param {string[]} items */
export function listed(items, most = 6) {
  const rest = `${(items.length - most).toLocaleString("en")} more`;
  const words = items.length > most + 1 ? [...items.slice(0, most), rest] : items;
  if (words.length < 2) return words[0] ?? "none";
  return `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}
