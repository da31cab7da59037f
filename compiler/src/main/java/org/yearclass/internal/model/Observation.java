package org.yearclass.internal.model;

import java.util.Locale;

/**
 * A datum on the left of a {@code ~}.
 *
 * @param series what it has in common with the same observation at other times
 * @param time its value along the time dimension or, without one, its order in the series
 * @param bin its value along a composition, or NaN if it is not part of one
 * @param nodes one for each {@link Part}, and ABSENT for those that are not available
 */
public record Observation(
    String name, String distribution, String series, double time, double bin, int[] nodes) {
  public static final int ABSENT = -1;

  /**
   * What is known of an observation. All but the last two are names that a distribution defines.
   */
  public enum Part {
    OBSERVED,
    EXPECTED,
    RESIDUAL,
    SIZE,
    PEARSON,
    CDF,
    CDF_BELOW,
    /** A simulated datum, treated as the observed one is. */
    REPLICATE,
    REPLICATE_RESIDUAL;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public int node(Part part) {
    return nodes[part.ordinal()];
  }

  public boolean isComposition() {
    return !Double.isNaN(bin);
  }
}
