package org.yearclass.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.graph.Op;
import org.yearclass.internal.model.Component;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Observation;
import org.yearclass.internal.model.Observation.Part;
import org.yearclass.internal.tape.Evaluator;
import org.yearclass.internal.tape.Tape;

/** The observations of a model, evaluated at a point. */
public final class Residuals {
  /** One observation with its values; NaN marks a part that is not available. */
  public record Row(Component component, Observation observation, double[] values) {
    public double get(Part part) {
      return values[part.ordinal()];
    }

    /** A distribution that defines no Pearson residual of its own has that as its residual. */
    public double pearson() {
      return get(
          observation.node(Part.PEARSON) == Observation.ABSENT ? Part.RESIDUAL : Part.PEARSON);
    }

    /**
     * The quantile residual of Dunn and Smyth (1996). For a count, {@code uniform} picks a place in
     * its step of the cumulative probability. Rounding limits the result to about 8 either way.
     */
    public double quantile(double uniform) {
      double upper = get(Part.CDF);
      double lower =
          observation.node(Part.CDF_BELOW) == Observation.ABSENT ? upper : get(Part.CDF_BELOW);
      return Op.QNORM.apply(
          Math.max(0x1p-53, Math.min(1 - 0x1p-53, lower + uniform * (upper - lower))), 0);
    }
  }

  private final Model model;
  private final Evaluator evaluator;

  /** Prepares for points that go on with the model's random numbers, if {@code random} is set. */
  public Residuals(Model model, boolean random) {
    this.model = model;
    int[] nodes =
        model.components().stream()
            .flatMap(component -> component.observations().stream())
            .flatMapToInt(each -> Arrays.stream(each.nodes()))
            .map(node -> Math.max(node, Graph.ZERO))
            .toArray();
    evaluator =
        new Tape(model.graph(), nodes, random ? model.allInputs() : model.parameters().inputs())
            .evaluator();
  }

  public List<Row> at(double[] point) {
    evaluator.run(0, point);
    List<Row> rows = new ArrayList<>();
    for (Component component : model.components()) {
      for (Observation observation : component.observations()) {
        int[] nodes = observation.nodes();
        int first = rows.size() * nodes.length;
        double[] values = new double[nodes.length];
        Arrays.setAll(
            values, k -> nodes[k] == Observation.ABSENT ? Double.NaN : evaluator.output(first + k));
        rows.add(new Row(component, observation, values));
      }
    }
    return rows;
  }

  /** For each series of each component, its rows at each time: one, or a whole composition. */
  public static List<TreeMap<Double, List<Row>>> bySeries(List<Row> rows) {
    Map<List<String>, TreeMap<Double, List<Row>>> series = new LinkedHashMap<>();
    for (Row row : rows) {
      series
          .computeIfAbsent(
              List.of(row.component().name(), row.observation().series()), key -> new TreeMap<>())
          .computeIfAbsent(row.observation().time(), key -> new ArrayList<>())
          .add(row);
    }
    return List.copyOf(series.values());
  }

  /** The mean of a power of the bins' values, over the observed or the expected shares. */
  public static double moment(List<Row> composition, Part shares, int power) {
    return composition.stream()
        .mapToDouble(row -> row.get(shares) * Math.pow(row.observation().bin(), power))
        .sum();
  }
}
