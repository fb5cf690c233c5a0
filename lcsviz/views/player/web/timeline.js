// Positions in time. With two runs, each position is a step of both.

export class Timeline {
  constructor(runs, track) {
    this.runs = runs;
    this.track = track ?? runs[0].steps.map((_, index) => [index]);
    [this.first, this.last] = [0, this.track.length - 1];
    this.merges = this.where((step) => ["merge", "prune", "join"].includes(step.kind));
    this.absorptions = this.where((step) => step.kind === "absorb");
    this.longArcs = this.where((step) => step.long.length > 0);
    this.falls = this.where((step, before, run) => !run.layered && step.bound < before?.bound);
    this.rescales = this.where((step) => step.kind === "rescale");
    const eventful = new Set(this.where((step) => !step.passing));
    this.stops = this.positions().filter((at) => eventful.has(at) || at === this.last);
    this.rounds = this.positions().filter(
      (at) => at === this.first || at === this.last || this.round(at) !== this.round(at + 1),
    );
  }

  positions() {
    return Array.from({ length: this.last - this.first + 1 }, (_, offset) => this.first + offset);
  }

  round(position) {
    return Math.max(...this.track[position].map((index, i) => this.runs[i].steps[index].round));
  }

  /** The positions at which a run arrives at a step that passes the test. */
  where(test) {
    const arrives = (at) =>
      this.track[at].some(
        (index, i) =>
          index !== this.track[at - 1]?.[i] &&
          test(this.runs[i].steps[index], this.runs[i].steps[index - 1], this.runs[i]),
      );
    return this.positions().filter(arrives);
  }

  positionOf(runIndex, step) {
    return this.track.findIndex((steps) => steps[runIndex] === step);
  }
}

export const after = (positions, at) => positions.find((position) => position > at);
export const before = (positions, at) => positions.findLast((position) => position < at);
