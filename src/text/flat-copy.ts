// In V8 a part of a string keeps all of it in memory, and a joined string is a tree that is walked whenever a text that
// holds it is sent. So a text that is remembered, or used many times, is first copied into one piece of its own.

/** V8 makes a shorter string in that way by itself. */
const SHORTEST = 13;

export function flatCopy<Text extends string | undefined>(text: Text): Text {
  return text === undefined || text.length < SHORTEST ? text : ([text[0], text.slice(1)].join("") as Text);
}

/** The same for a name. V8 keeps one copy of each property key, and that copy compares by its address. */
export const intern = (text: string): string => Object.keys({ [text]: true })[0]!;
