/** An HTTP request that needs a connection. */
export interface QueuedRequest {
  /** One portlet's requests may hold half of the connections, so that one that hangs leaves room for the others. */
  readonly portlet: string | undefined;
  start(): void;
}

/** Bounds the calls in flight and the calls that wait. undici's own queue has no bound, and no way to take a request out. */
export class RequestQueue {
  readonly #connections: number;
  readonly #connectionsPerPortlet: number;
  readonly #maxWaiting: number;
  readonly #activeByPortlet = new Map<string, number>();
  /** The waiting requests by portlet, so that one that has its share is skipped in one step. Served round-robin. */
  readonly #queues = new Map<string | undefined, Set<QueuedRequest>>();
  #active = 0;
  #waiting = 0;
  #admitting = false;

  constructor(connections: number, maxWaiting: number) {
    this.#connections = connections;
    this.#connectionsPerPortlet = Math.ceil(connections / 2);
    this.#maxWaiting = maxWaiting;
  }

  get active(): number {
    return this.#active;
  }

  get waiting(): number {
    return this.#waiting;
  }

  /** Starts the request now or later. False means that there is no room, even to wait. */
  add(request: QueuedRequest): boolean {
    const { portlet } = request;
    if (this.#hasConnectionFor(portlet)) this.#admit(request);
    else if (this.#waiting < this.#maxWaiting) {
      this.#queues.set(portlet, (this.#queues.get(portlet) ?? new Set<QueuedRequest>()).add(request));
      this.#waiting++;
    } else return false;
    return true;
  }

  /** Takes out a request that has not started, and says whether it was waiting. */
  withdraw(request: QueuedRequest): boolean {
    const queue = this.#queues.get(request.portlet);
    if (!queue?.delete(request)) return false;
    if (queue.size === 0) this.#queues.delete(request.portlet);
    this.#waiting--;
    return true;
  }

  /** Frees the connection of a request that has started. */
  release({ portlet }: QueuedRequest): void {
    this.#active--;
    if (portlet !== undefined) {
      const others = this.#activeByPortlet.get(portlet)! - 1;
      if (others) this.#activeByPortlet.set(portlet, others);
      else this.#activeByPortlet.delete(portlet);
    }
    // A request that fails as it starts comes straight back here. The flag keeps that from recursing without end.
    if (this.#waiting === 0 || this.#admitting) return;
    this.#admitting = true;
    for (let next; (next = this.#takeNext());) this.#admit(next);
    this.#admitting = false;
  }

  #takeNext(): QueuedRequest | undefined {
    if (this.#active === this.#connections) return undefined;
    for (const [portlet, queue] of this.#queues) {
      if (!this.#hasConnectionFor(portlet)) continue;
      const [next] = queue;
      this.withdraw(next!);
      if (this.#queues.delete(portlet)) this.#queues.set(portlet, queue);
      return next;
    }
    return undefined;
  }

  #hasConnectionFor(portlet: string | undefined): boolean {
    return (
      this.#active < this.#connections &&
      (portlet === undefined || (this.#activeByPortlet.get(portlet) ?? 0) < this.#connectionsPerPortlet)
    );
  }

  #admit(request: QueuedRequest): void {
    this.#active++;
    if (request.portlet !== undefined)
      this.#activeByPortlet.set(request.portlet, (this.#activeByPortlet.get(request.portlet) ?? 0) + 1);
    request.start();
  }
}
