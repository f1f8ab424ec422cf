/** V8 keeps one copy of each property key. That copy compares by its address, and is no slice of a longer text. */
export const intern = (text: string): string => Object.keys({ [text]: true })[0]!;
