// The browser's own globals, taken before any portlet has run. An old portlet may well declare `var URL`,
// `function Map() {}` or `var parent`. The build makes every use of these names in a bundle lead here.
export const { Map, Set, WeakMap, Promise, Error, URL, URLSearchParams, FormData, Event, CustomEvent } = window;
// eslint-disable-next-line @typescript-eslint/unbound-method -- the window's functions need no `this`
export const { Node, Element, CSS, MutationObserver, ResizeObserver, fetch, print, reportError } = window;
export const { history, navigation, parent, frameElement } = window;
export const JSON = { parse: window.JSON.parse, stringify: window.JSON.stringify };
