package org.yearclass.internal.graph;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Cumulative probabilities, for quantile residuals. Each is NaN for impossible parameters. */
final class Cumulative {
  private static final double LARGEST = 1e9;

  private Cumulative() {}

  static double gamma(double x, double shape) {
    return shape > 0 && shape < LARGEST && !Double.isNaN(x)
        ? RegularizedGamma.P.value(shape, Math.max(0, x))
        : Double.NaN;
  }

  /** A first shape of zero puts all the mass at 0, and a second shape of zero all of it at 1. */
  static double beta(double x, double a, double b) {
    if (!(a >= 0 && b >= 0 && a + b < LARGEST && !Double.isNaN(x))) {
      return Double.NaN;
    }
    return a == 0 ? 1 : b == 0 ? 0 : RegularizedBeta.value(Math.max(0, Math.min(1, x)), a, b);
  }

  /** Of at most {@code count} successes in {@code size} trials, both whole. */
  static double betaBinomial(double count, double size, double a, double b) {
    if (!(a >= 0 && b > 0 && size < LARGEST / 100)) {
      return Double.NaN;
    } else if (a == 0 || count < 0) {
      return count < 0 ? 0 : 1;
    }
    double log = LogBeta.value(a, b + size) - LogBeta.value(a, b);
    double total = 0;
    for (int k = 0; k <= count; k++) {
      total += Math.exp(log);
      log += Math.log((size - k) * (a + k) / ((k + 1) * (b + size - k - 1)));
    }
    return Math.min(1, total);
  }
}
