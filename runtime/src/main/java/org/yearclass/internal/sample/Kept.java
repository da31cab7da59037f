package org.yearclass.internal.sample;

import java.util.Arrays;
import java.util.stream.Stream;

/** A kept draw: the parameters, the model's objective there, and how the sampler got there. */
public record Kept(double[] point, double objective, double energy, int depth, Tally tally) {
  private static final int FIELDS = 3;

  static int width(int cells, int components) {
    return cells + FIELDS + Tally.width(components);
  }

  static Kept of(double[] row, int cells) {
    return new Kept(
        Arrays.copyOf(row, cells),
        row[cells],
        row[cells + 1],
        (int) row[cells + 2],
        Tally.of(Arrays.copyOfRange(row, cells + FIELDS, row.length)));
  }

  double[] row() {
    return Stream.of(point, new double[] {objective, energy, depth}, tally.row())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
