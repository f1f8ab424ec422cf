/** Something that needs a connection. */
export interface Entrant {
  /** Entrants of one lane may hold half the places, so that a portlet that hangs leaves room for its neighbours. */
  readonly lane: string | undefined;
  start(): void;
}

/** Bounds the calls in flight and the calls that wait. undici's own queue has no bound, and no way to leave it. */
export class Gate {
  readonly #places: number;
  readonly #placesPerLane: number;
  readonly #maxWaiting: number;
  readonly #lanes = new Map<string, number>();
  /** Who waits, by lane, so that a full lane is passed over in one step. Lanes take turns, in this order. */
  readonly #queues = new Map<string | undefined, Set<Entrant>>();
  #active = 0;
  #waiting = 0;
  #admitting = false;

  constructor(places: number, maxWaiting: number) {
    this.#places = places;
    this.#placesPerLane = Math.ceil(places / 2);
    this.#maxWaiting = maxWaiting;
  }

  get active(): number {
    return this.#active;
  }

  get waiting(): number {
    return this.#waiting;
  }

  /** Starts the entrant now or later. False means that there is no room, even to wait. */
  enter(entrant: Entrant): boolean {
    const { lane } = entrant;
    if (this.#hasPlaceFor(lane)) this.#admit(entrant);
    else if (this.#waiting < this.#maxWaiting) {
      this.#queues.set(lane, (this.#queues.get(lane) ?? new Set<Entrant>()).add(entrant));
      this.#waiting++;
    } else return false;
    return true;
  }

  /** Takes out an entrant that has not started, and says whether it was waiting. */
  withdraw(entrant: Entrant): boolean {
    const queue = this.#queues.get(entrant.lane);
    if (!queue?.delete(entrant)) return false;
    if (queue.size === 0) this.#queues.delete(entrant.lane);
    this.#waiting--;
    return true;
  }

  /** Gives back the place of an entrant that has started. */
  leave({ lane }: Entrant): void {
    this.#active--;
    if (lane !== undefined) {
      const others = this.#lanes.get(lane)! - 1;
      if (others) this.#lanes.set(lane, others);
      else this.#lanes.delete(lane);
    }
    // An entrant that fails as it starts leaves at once. The loop below then goes on, where recursion could overflow.
    if (this.#waiting === 0 || this.#admitting) return;
    this.#admitting = true;
    for (let next; (next = this.#takeNext());) this.#admit(next);
    this.#admitting = false;
  }

  #takeNext(): Entrant | undefined {
    if (this.#active === this.#places) return undefined;
    for (const [lane, queue] of this.#queues) {
      if (!this.#hasPlaceFor(lane)) continue;
      const [next] = queue;
      this.withdraw(next!);
      if (this.#queues.delete(lane)) this.#queues.set(lane, queue);
      return next;
    }
    return undefined;
  }

  #hasPlaceFor(lane: string | undefined): boolean {
    return this.#active < this.#places && (lane === undefined || (this.#lanes.get(lane) ?? 0) < this.#placesPerLane);
  }

  #admit(entrant: Entrant): void {
    this.#active++;
    if (entrant.lane !== undefined) this.#lanes.set(entrant.lane, (this.#lanes.get(entrant.lane) ?? 0) + 1);
    entrant.start();
  }
}
