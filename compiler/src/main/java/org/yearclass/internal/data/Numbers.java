package org.yearclass.internal.data;

import java.util.regex.Pattern;

/** Reads numbers strictly: Java's own parser would also take {@code 5d}, {@code 0x1p3} and NaN. */
public final class Numbers {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?");

  private Numbers() {}

  /** The value, or NaN if the text is not a finite number with a decimal point. */
  public static double parse(String text) {
    double value = PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
