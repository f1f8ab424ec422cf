// In V8 a part of a string keeps all of it in memory. So what is remembered of a message is copied out of it.

/** V8 copies a shorter part by itself. */
const SHORTEST_SLICE = 13;

export function detached<Text extends string | undefined>(text: Text): Text {
  return text === undefined || text.length < SHORTEST_SLICE ? text : ([text[0], text.slice(1)].join("") as Text);
}

/** V8 keeps one copy of each property key. That copy compares by its address. */
export const intern = (text: string): string => Object.keys({ [text]: true })[0]!;
