package org.yearclass.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.yearclass.internal.text.Words;

/** The values that a parameter or a datum may take. An open end excludes the bound itself. */
public record Bounds(double lower, boolean lowerOpen, double upper, boolean upperOpen) {
  public static final Bounds NONE =
      new Bounds(Double.NEGATIVE_INFINITY, false, Double.POSITIVE_INFINITY, false);

  public boolean contains(double x) {
    return (lowerOpen ? x > lower : x >= lower) && (upperOpen ? x < upper : x <= upper);
  }

  public boolean isOnEnd(double x) {
    return x == lower || x == upper;
  }

  /** The distance from the nearer end. */
  public double room(double x) {
    return Math.min(x - lower, upper - x);
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    if (lower > Double.NEGATIVE_INFINITY) {
      parts.add((lowerOpen ? "> " : ">= ") + Words.number(lower, 12));
    }
    if (upper < Double.POSITIVE_INFINITY) {
      parts.add((upperOpen ? "< " : "<= ") + Words.number(upper, 12));
    }
    return parts.size() == 2 && !lowerOpen && !upperOpen
        ? "in " + Words.number(lower, 12) + ".." + Words.number(upper, 12)
        : String.join(" and ", parts);
  }
}
