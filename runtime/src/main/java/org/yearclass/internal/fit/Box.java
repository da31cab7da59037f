package org.yearclass.internal.fit;

import java.util.Arrays;

/** The limits of a search, and a rough size for the changes in each coordinate. */
public record Box(double[] lower, double[] upper, double[] typical) {
  public static Box unbounded(double[] typical) {
    Box box = new Box(new double[typical.length], new double[typical.length], typical);
    Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
    return box;
  }
}
