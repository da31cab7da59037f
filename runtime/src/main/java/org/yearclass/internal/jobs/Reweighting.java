package org.yearclass.internal.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.fit.Residuals;
import org.yearclass.internal.mcmc.Series;
import org.yearclass.internal.model.Component;
import org.yearclass.internal.model.Observation.Part;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Words;

/** Tunes the weights of multinomial components, by fitting and re-estimating them in turn. */
public final class Reweighting {
  private static final int MOST_ROUNDS = 30;
  private static final double SETTLED = 1e-3;

  /** How a component's weight is estimated from its residuals. */
  public enum Method {
    /** Method TA1.8 of Francis (2011): one over the variance of the standardised mean ages. */
    FRANCIS,
    /**
     * McAllister and Ianelli (1997): the harmonic mean effective size over the mean stated size.
     */
    MCALLISTER_IANELLI
  }

  /** One fit, and the weights that it was made with. */
  public record Round(Map<String, Double> weights, Result result) {}

  private final List<Round> rounds = new ArrayList<>();
  private boolean settled;

  /** With no names, every component of multinomial observations is tuned. */
  public Reweighting(Problem problem, Method method, List<String> names, Runner runner) {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (Component component : problem.model().components()) {
      boolean multinomial =
          !component.observations().isEmpty()
              && component.observations().stream()
                  .allMatch(each -> each.distribution().equals("multinomial"));
      if (multinomial && (names.isEmpty() || names.contains(component.name()))) {
        weights.put(component.name(), component.weight());
      }
    }
    if (weights.isEmpty() || !weights.keySet().containsAll(names)) {
      throw Message.NOTHING_TO_REWEIGHT.error(
          null, names.isEmpty() ? "no component" : "not each of " + Words.names(names));
    }
    Residuals residuals = new Residuals(problem.model(), false);
    while (!settled && rounds.size() < MOST_ROUNDS) {
      Map<String, Double> used = new LinkedHashMap<>(weights);
      Result result =
          runner.base(
              new Job(
                  "round " + (rounds.size() + 1),
                  problem.program(),
                  problem.settings().weighted(used),
                  rounds.isEmpty() ? Map.of() : last().result().point(),
                  rounds.isEmpty() ? new Job.Estimate(false) : new Job.Continue()));
      rounds.add(new Round(used, result));
      List<Residuals.Row> rows =
          residuals.at(problem.model().parameters().pointFrom(result.point()));
      weights.replaceAll((name, old) -> estimate(method, name, rows));
      settled =
          used.entrySet().stream()
              .allMatch(
                  each ->
                      Math.abs(requireNonNull(weights.get(each.getKey())) / each.getValue() - 1)
                          < SETTLED);
    }
  }

  private static double estimate(Method method, String component, List<Residuals.Row> all) {
    List<List<Residuals.Row>> samples =
        Residuals.bySeries(
                all.stream().filter(row -> row.component().name().equals(component)).toList())
            .stream()
            .flatMap(series -> series.values().stream())
            .toList();
    double weight =
        method == Method.FRANCIS
            ? 1
                / new Series(samples.stream().mapToDouble(Reweighting::standardisedMean).toArray())
                    .variance()
            : 1
                / samples.stream()
                    .mapToDouble(sample -> 1 / effectiveSize(sample))
                    .average()
                    .orElseThrow()
                / samples.stream()
                    .mapToDouble(sample -> sample.get(0).get(Part.SIZE))
                    .average()
                    .orElseThrow();
    if (!(weight > 0 && Double.isFinite(weight))) {
      throw Message.NO_WEIGHT.error(null, component);
    }
    return weight;
  }

  private static double standardisedMean(List<Residuals.Row> sample) {
    double expected = Residuals.moment(sample, Part.EXPECTED, 1);
    double variance = Residuals.moment(sample, Part.EXPECTED, 2) - expected * expected;
    return (Residuals.moment(sample, Part.OBSERVED, 1) - expected)
        / Math.sqrt(variance / sample.get(0).get(Part.SIZE));
  }

  private static double effectiveSize(List<Residuals.Row> sample) {
    return sample.stream()
            .mapToDouble(row -> row.get(Part.EXPECTED) * (1 - row.get(Part.EXPECTED)))
            .sum()
        / sample.stream()
            .mapToDouble(row -> Math.pow(row.get(Part.OBSERVED) - row.get(Part.EXPECTED), 2))
            .sum();
  }

  public List<Round> rounds() {
    return rounds;
  }

  public Round last() {
    return rounds.get(rounds.size() - 1);
  }

  /** Whether the last fit gave back its own weights to within 0.1%. */
  public boolean isSettled() {
    return settled;
  }
}
