// A window's body scrolls sideways so that a wide table stays in it, but what scrolls also cuts off a dropdown.
// CSS cannot tell the two apart. So a body whose ordinary content fits is marked, and then shows what hangs out.

function contentSticksOut(parent: Node, edges: DOMRect): boolean {
  const range = document.createRange();
  return [...parent.childNodes].some((node) => {
    const style = node.nodeType === Node.ELEMENT_NODE ? getComputedStyle(node as Element) : undefined;
    if (style && (style.display === "none" || /absolute|fixed/.test(style.position))) return false;
    range.selectNode(node);
    const { left, right, width } = (style ? (node as Element) : range).getBoundingClientRect();
    if (width > 0 && (right > edges.right + 1 || left < edges.left - 1)) return true;
    return style?.overflowX === "visible" && contentSticksOut(node, edges);
  });
}

function mark(element: Element): void {
  const body = element.querySelector(":scope > .window-body");
  if (!body) return;
  const isWide = body.scrollWidth > body.clientWidth && contentSticksOut(body, body.getBoundingClientRect());
  body.toggleAttribute("data-fits", !isWide);
}

const sizes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    // A scrollbar that comes or goes changes the size, which may not be done while sizes are being reported.
    if (target.isConnected) requestAnimationFrame(() => mark(target));
    else sizes.unobserve(target);
  }
});

export function watchOverflow(element: Element): void {
  mark(element);
  sizes.observe(element);
}
