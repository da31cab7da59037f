package org.yearclass.internal.mcmc;

import org.jspecify.annotations.Nullable;

/**
 * One move of a chain.
 *
 * @param acceptance the statistic that the step size is tuned on
 * @param cutShort whether the trajectory ended at a step that could not be reversed
 * @param divergence null unless the trajectory met a step that no shortening made accurate
 */
public record Transition(
    Position next,
    double acceptance,
    int evaluations,
    int depth,
    double energy,
    boolean cutShort,
    @Nullable Divergence divergence) {

  /** The two ends of a step that failed. */
  public record Divergence(double[] from, double[] to) {}
}
