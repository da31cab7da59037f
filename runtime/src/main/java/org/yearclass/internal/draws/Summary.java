package org.yearclass.internal.draws;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.yearclass.internal.mcmc.Mixing;
import org.yearclass.internal.mcmc.Series;
import org.yearclass.internal.mcmc.Stationarity;
import org.yearclass.internal.text.Words;

/**
 * The draws of one cell in brief.
 *
 * @param quantiles by probability
 * @param errors the Monte Carlo errors of the mean, then of the quantiles of {@link #INTERVAL}
 * @param firstBroken the first draw that is not finite, or -1
 */
public record Summary(
    double mean,
    double sd,
    Map<Double, Double> quantiles,
    double rhat,
    double bulkSize,
    double tailSize,
    double[] errors,
    List<Stationarity> chains,
    int firstBroken) {

  /** The median and the ends of the 95% interval, which every summary has. */
  public static final List<Double> INTERVAL = List.of(0.025, 0.5, 0.975);

  static Summary of(double[] draws, int chains, Collection<Double> probabilities) {
    Series series = new Series(draws);
    Mixing mixing = new Mixing(draws, chains);
    Map<Double, Double> quantiles = new TreeMap<>();
    Stream.of(INTERVAL, probabilities, List.of(0.0, 1.0))
        .flatMap(Collection::stream)
        .forEach(p -> quantiles.put(p, mixing.quantile(p)));
    int length = draws.length / chains;
    return new Summary(
        series.mean(),
        Math.sqrt(series.variance()),
        quantiles,
        mixing.rhat(),
        mixing.bulkSize(),
        mixing.tailSize(),
        DoubleStream.concat(
                DoubleStream.of(mixing.errorOfMean()),
                INTERVAL.stream().mapToDouble(mixing::errorOfQuantile))
            .toArray(),
        IntStream.range(0, chains)
            .mapToObj(c -> Stationarity.of(Arrays.copyOfRange(draws, c * length, (c + 1) * length)))
            .toList(),
        IntStream.range(0, draws.length)
            .filter(i -> !Double.isFinite(draws[i]))
            .findFirst()
            .orElse(-1));
  }

  /** One of the quantiles that were asked for; 0 and 1 give the extremes. */
  public double quantile(double p) {
    return requireNonNull(quantiles.get(p));
  }

  public double[] quantiles(Collection<Double> probabilities) {
    return probabilities.stream().mapToDouble(this::quantile).toArray();
  }

  public boolean isConstant() {
    return quantile(0) == quantile(1);
  }

  /** As in {@code q2.5}. */
  public static String heading(double p) {
    return "q" + Words.number(100 * p, 10);
  }
}
