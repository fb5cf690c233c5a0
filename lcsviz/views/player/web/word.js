// A word held against the strings and against the diagram on show.
import { ROOT } from "./dom.js";

/** For each string, the leftmost positions of the word's letters, as far as they fit. */
export function lineUp(run, word) {
  return run.letters.map((string) => {
    const places = [];
    for (const letter of word) {
      const place = string.indexOf(letter, (places.at(-1) ?? -1) + 1);
      if (place < 0) break;
      places.push(place);
    }
    return places;
  });
}

/** The nodes along the word's path from the root, as far as there are arcs. */
function pathOf(run, word) {
  const path = [ROOT];
  for (const letter of word) {
    const fits = ([key, arc]) =>
      run.edge.get(key).from === path.at(-1) && arc.letters.includes(letter);
    const found = [...run.scene.arcs].find(fits);
    if (!found) break;
    path.push(run.edge.get(found[0]).to);
  }
  return path;
}

/** Typed tokens as the run's letters, the longest that fits first. An unknown one stays as typed. */
function readTokens(run, text) {
  const names = Object.entries(run.tokens).sort(([, a], [, b]) => b.length - a.length);
  const word = [];
  for (let rest = text.normalize("NFC").trim(); rest;) {
    const starts = (fold) => (entry) =>
      fold(rest).startsWith(fold(entry[1])) && /^[\s,]?$/.test(rest.charAt(entry[1].length));
    const known = names.find(starts(String)) ?? names.find(starts((each) => each.toLowerCase()));
    const name = known?.[1] || rest.match(/^.[^\s,]*/su)[0];
    word.push(known?.[0] ?? name);
    rest = rest.slice(name.length).replace(/^,?\s*/, "");
  }
  return word;
}

export function examine(run, text) {
  const known = (letters) => letters.every((a) => run.letters.some((string) => string.includes(a)));
  const readings = [text, text.normalize("NFC"), text.toUpperCase()].map((t) => Array.from(t));
  const word = Object.keys(run.tokens).length
    ? readTokens(run, text)
    : (readings.find(known) ?? readings[0]);
  const places = lineUp(run, word);
  const failsIn = places.findIndex((fit) => fit.length < word.length);
  if (run.window?.partial) {
    // Only a part of the diagram is at hand, so nothing can be said of the word's path.
    const verdict =
      failsIn < 0
        ? "It is a true common subsequence."
        : `It is no common subsequence: it does not fit string ${failsIn + 1}.`;
    return { word, path: [], verdict, real: failsIn < 0 };
  }
  const path = pathOf(run, word);
  const whole = path.length > word.length;
  let verdict;
  if (failsIn >= 0) {
    verdict = whole
      ? `It exists only through relaxation: it has a path, but does not fit string ${failsIn + 1}.`
      : `It is no common subsequence (it does not fit string ${failsIn + 1}), and it has no path.`;
  } else if (whole) {
    verdict = "It is a true common subsequence, and its path is lit.";
  } else {
    const [last, letter] = [path.at(-1), word[path.length - 1]];
    const why = !run.scene.nodes.get(last).expanded
      ? "its node is not expanded"
      : run.node.get(last).dominated.some(([loser]) => loser === letter)
        ? `${run.glyph(letter)} is dominated there`
        : "the next node is not in the diagram";
    verdict = `It is a true common subsequence, but its path stops after ${path.length - 1} of ${word.length} letters: ${why}.`;
  }
  return { word, path, verdict, real: failsIn < 0 };
}
