package org.yearclass.internal.model;

import java.util.List;

/**
 * The parameters of a model. A point is an array with one value for each of {@code estimated}.
 *
 * @param sums groups of places in a point; the total of each must stay what it is at the start
 */
public record Parameters(List<Quantity> declared, List<Estimated> estimated, List<int[]> sums) {
  /** The graph's inputs, in the order of a point. */
  public int[] inputs() {
    return estimated.stream().mapToInt(Estimated::node).toArray();
  }

  public double[] start() {
    return estimated.stream().mapToDouble(Estimated::start).toArray();
  }

  /** Whether every value of a point is within its bounds. */
  public boolean allows(double[] point) {
    for (int place = 0; place < point.length; place++) {
      if (!estimated.get(place).bounds().contains(point[place])) {
        return false;
      }
    }
    return true;
  }

  /** The number of free values: one fewer than the cells of each group that sums to zero. */
  public int freeCount() {
    return estimated.size() - sums.size();
  }
}
