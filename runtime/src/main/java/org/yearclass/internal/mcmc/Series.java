package org.yearclass.internal.mcmc;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.jspecify.annotations.Nullable;

/** The mean and autocovariances of one series, the latter computed as far as they are asked for. */
public final class Series {
  /** Beyond this lag, a Fourier transform is quicker than one sum for each lag. */
  private static final int DIRECT_LAGS = 100;

  private final double mean;
  private final double[] centred;
  private double @Nullable [] all;

  public Series(double[] values) {
    double total = 0;
    for (double value : values) {
      total += value - values[0];
    }
    mean = values[0] + total / values.length;
    centred = new double[values.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = values[i] - mean;
    }
  }

  public double mean() {
    return mean;
  }

  /** With the divisor n - 1. */
  public double variance() {
    return autocovariance(0) * centred.length / (centred.length - 1);
  }

  public double autocorrelation(int lag) {
    return autocovariance(lag) / autocovariance(0);
  }

  /** With the divisor n. */
  double autocovariance(int lag) {
    if (lag <= DIRECT_LAGS) {
      double total = 0;
      for (int i = lag; i < centred.length; i++) {
        total += centred[i] * centred[i - lag];
      }
      return total / centred.length;
    } else if (all == null) {
      int padded = 4 * Integer.highestOneBit(centred.length);
      double[][] parts = {Arrays.copyOf(centred, padded), new double[padded]};
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.FORWARD);
      Arrays.setAll(parts[0], i -> parts[0][i] * parts[0][i] + parts[1][i] * parts[1][i]);
      Arrays.fill(parts[1], 0);
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.INVERSE);
      all = parts[0];
    }
    return all[lag] / centred.length;
  }

  /** The spectral density at zero, from the Yule-Walker autoregression that AIC prefers. */
  double spectrumAtZero() {
    int n = centred.length;
    double[] covariances = new double[Math.min(n - 1, (int) (10 * Math.log10(n))) + 1];
    Arrays.setAll(covariances, this::autocovariance);
    double[] weights = new double[0];
    double noise = covariances[0];
    double bestScore = Double.POSITIVE_INFINITY;
    double best = 0;
    for (int order = 0; order < covariances.length && noise > 0; order++) {
      if (order > 0) {
        double unexplained = covariances[order];
        for (int k = 1; k < order; k++) {
          unexplained -= weights[k - 1] * covariances[order - k];
        }
        double partial = unexplained / noise;
        double[] shorter = weights;
        weights = new double[order];
        Arrays.setAll(
            weights,
            k ->
                k == shorter.length
                    ? partial
                    : shorter[k] - partial * shorter[shorter.length - 1 - k]);
        noise *= 1 - partial * partial;
      }
      double score = n * Math.log(noise) + 2 * order;
      if (score < bestScore) {
        bestScore = score;
        best = noise * n / (n - order - 1) / Math.pow(1 - Arrays.stream(weights).sum(), 2);
      }
    }
    return best;
  }
}
