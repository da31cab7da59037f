package org.yearclass.internal.mcmc;

import java.util.Arrays;

/**
 * The single-chain diagnostics that assessment reports use, with the defaults of R's coda.
 *
 * @param geweke the z-score of the first tenth's mean against the last half's
 * @param stationaryFrom the first iteration, in tenths, from which the Heidelberger-Welch test
 *     passes at 5%; NaN if it passes from none in the first half
 * @param pValue of the last such test made
 * @param halfwidth of the 95% interval for the mean from there on, as a share of that mean
 */
public record Stationarity(
    double autocorrelation, double geweke, double stationaryFrom, double pValue, double halfwidth) {
  private static final int FEWEST_DRAWS = 20;

  public static Stationarity of(double[] chain) {
    int n = chain.length;
    Series whole = new Series(chain);
    if (n < FEWEST_DRAWS || !(whole.variance() > 0)) {
      return new Stationarity(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double[] early = Arrays.copyOf(chain, (int) Math.ceil(1 + 0.1 * (n - 1)));
    double[] late = from(chain, Math.floor(n - 0.5 * (n - 1)));
    Series first = new Series(early);
    Series last = new Series(late);
    double geweke =
        (first.mean() - last.mean())
            / Math.sqrt(
                first.spectrumAtZero() / early.length + last.spectrumAtZero() / late.length);
    double spectrum = new Series(from(chain, n / 2.0)).spectrumAtZero();
    double p = Double.NaN;
    for (int tenths = 0; tenths < 5; tenths++) {
      double[] kept = from(chain, 1 + tenths * n / 10.0);
      Series series = new Series(kept);
      double bridge = 0;
      double squares = 0;
      for (double value : kept) {
        bridge += value - series.mean();
        squares += bridge * bridge;
      }
      p = cramerVonMisesTail(squares / kept.length / kept.length / spectrum);
      if (p > 0.05) {
        double halfwidth =
            1.96 * Math.sqrt(series.spectrumAtZero() / kept.length) / Math.abs(series.mean());
        return new Stationarity(
            whole.autocorrelation(1), geweke, n - kept.length + 1, p, halfwidth);
      }
    }
    return new Stationarity(whole.autocorrelation(1), geweke, Double.NaN, p, Double.NaN);
  }

  /** From an iteration on, counting from 1. */
  private static double[] from(double[] chain, double iteration) {
    return Arrays.copyOfRange(chain, (int) Math.ceil(iteration) - 1, chain.length);
  }

  /**
   * The series of Anderson and Darling (1952), summed until it has converged. coda stops at four
   * terms, which lets a chain with a very large statistic pass.
   */
  private static double cramerVonMisesTail(double statistic) {
    if (!(statistic < 10)) {
      return Double.isNaN(statistic) ? statistic : 0;
    }
    double total = 0;
    double binomial = 1;
    for (int k = 0; Math.pow(4 * k + 1, 2) / (16 * statistic) < 20; k++) {
      double u = Math.pow(4 * k + 1, 2) / (16 * statistic);
      double bessel = -0.05 * Math.exp(-u);
      for (int i = 0; u * Math.cosh(0.1 * i) < 50; i++) {
        bessel += 0.1 * Math.exp(-u * Math.cosh(0.1 * i)) * Math.cosh(0.025 * i);
      }
      total += binomial * Math.sqrt(4 * k + 1) * Math.exp(-u) * bessel;
      binomial *= (k + 0.5) / (k + 1);
    }
    return total == 0 ? 1 : Math.max(0, 1 - total / (Math.PI * Math.sqrt(statistic)));
  }
}
