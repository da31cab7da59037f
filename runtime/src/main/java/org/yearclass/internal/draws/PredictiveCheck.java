package org.yearclass.internal.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yearclass.internal.fit.Residuals;
import org.yearclass.internal.graph.Quantiles;
import org.yearclass.internal.mcmc.Seeds;
import org.yearclass.internal.mcmc.Series;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Observation;
import org.yearclass.internal.model.Observation.Part;

/**
 * Posterior predictive checks: the data against data simulated from the draws.
 *
 * @param pValues for each component, the share of draws in which the simulated data have the larger
 *     sum of squared residuals
 */
public record PredictiveCheck(List<Datum> data, Map<String, Double> pValues) {
  private static final int MOST_DRAWS = 1000;

  /** {@code below} is the share of simulated values under the observed one, with ties as halves. */
  public record Datum(
      String name,
      String component,
      double observed,
      double mean,
      double low,
      double high,
      double below) {}

  /** The model is one lowered for simulation. What cannot be simulated is left out. */
  public static PredictiveCheck of(Model model, Draws draws, long seed) {
    Residuals residuals = new Residuals(model, true);
    int count = Math.min(MOST_DRAWS, draws.count());
    List<Residuals.Row> rows = List.of();
    double[][] replicates = new double[count][];
    Map<String, Double> pValues = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      double[] point = draws.points().apply((int) ((long) i * draws.count() / count));
      rows =
          residuals
              .at(
                  Seeds.extend(
                      point,
                      Seeds.stream(seed, Seeds.Use.SIMULATION, i),
                      model.forecast().randoms().length))
              .stream()
              .filter(row -> row.observation().node(Part.REPLICATE) != Observation.ABSENT)
              .toList();
      replicates[i] = rows.stream().mapToDouble(row -> row.get(Part.REPLICATE)).toArray();
      Map<String, Double> excess = new LinkedHashMap<>();
      for (Residuals.Row row : rows) {
        double gap =
            Math.pow(row.get(Part.REPLICATE_RESIDUAL), 2) - Math.pow(row.get(Part.RESIDUAL), 2);
        // A bin that cannot hold a fish has no residual on either side.
        excess.merge(row.component().name(), Double.isNaN(gap) ? 0 : gap, Double::sum);
      }
      excess.forEach(
          (name, gap) -> pValues.merge(name, (1 + Math.signum(gap)) / 2 / count, Double::sum));
    }
    List<Datum> data = new ArrayList<>();
    for (Residuals.Row row : rows) {
      double observed = row.get(Part.OBSERVED);
      double[] sorted =
          Arrays.stream(replicates).mapToDouble(each -> each[data.size()]).sorted().toArray();
      data.add(
          new Datum(
              row.observation().name(),
              row.component().name(),
              observed,
              new Series(sorted).mean(),
              Quantiles.ofSorted(sorted, 0.025),
              Quantiles.ofSorted(sorted, 0.975),
              Arrays.stream(sorted).map(value -> (1 + Math.signum(observed - value)) / 2).sum()
                  / count));
    }
    return new PredictiveCheck(data, pValues);
  }
}
