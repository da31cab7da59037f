package org.yearclass.internal.draws;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.yearclass.internal.fit.Estimate;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.mcmc.Seeds;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Quantity;
import org.yearclass.internal.tape.Parallel;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Note;

/** Some quantities of a model evaluated for every draw, with a summary of each cell. */
public final class Projection implements AutoCloseable {
  /** Summaries are made a batch of columns at a time, and a batch holds about this many values. */
  private static final int VALUES_IN_MEMORY = 4_000_000;

  /**
   * How to project.
   *
   * @param probabilities the quantiles of the decision tables
   * @param more any others that are wanted, besides the median and the 95% interval
   * @param scratch a folder for the values while they are in use
   */
  public record Options(
      long seed, int threads, List<Double> probabilities, Collection<Double> more, Path scratch) {}

  private final Model model;
  private final Draws draws;
  private final Options options;
  private final List<Quantity> quantities;

  /** Cells that are the same node share a column. */
  private final Map<Integer, Integer> columns = new HashMap<>();

  private final RowFile values;
  private final Summary[] summaries;

  public Projection(Model model, List<Quantity> quantities, Draws draws, Options options) {
    this.model = model;
    this.draws = draws;
    this.options = options;
    this.quantities = quantities;
    int[] nodes = Arrays.stream(Quantity.definedNodes(quantities)).distinct().toArray();
    Arrays.stream(nodes).forEach(node -> columns.put(node, columns.size()));
    values = RowFile.scratch(options.scratch(), nodes.length);
    new Ensemble(model.graph(), model.allInputs(), nodes, options.threads())
        .evaluate(draws.count(), this::inputs, values::write);
    summaries = new Summary[nodes.length];
    int batch = Math.max(1, VALUES_IN_MEMORY / draws.count());
    for (int from = 0; from < nodes.length; from += batch) {
      summarise(from, Math.min(batch, nodes.length - from));
    }
  }

  private double[] inputs(int draw) {
    return Seeds.extend(
        draws.points().apply(draw),
        Seeds.stream(options.seed(), Seeds.Use.FORECAST, draw),
        model.forecast().randoms().length);
  }

  private void summarise(int from, int count) {
    double[][] batch = new double[count][draws.count()];
    for (int draw = 0; draw < draws.count(); draw++) {
      double[] row = values.read(draw, from, count);
      for (int i = 0; i < count; i++) {
        batch[i][draw] = row[i];
      }
    }
    List<Double> wanted =
        Stream.concat(options.probabilities().stream(), options.more().stream()).toList();
    Parallel.each(
        count,
        options.threads(),
        () -> i -> summaries[from + i] = Summary.of(batch[i], draws.chains(), wanted));
  }

  public Model model() {
    return model;
  }

  public Draws draws() {
    return draws;
  }

  public List<Double> probabilities() {
    return options.probabilities();
  }

  /** The column of each cell, by name, in the order of the quantities. */
  public Map<String, Integer> columnsByName() {
    Map<String, Integer> named = new LinkedHashMap<>();
    for (Quantity quantity : quantities) {
      Arrays.stream(quantity.definedCells())
          .forEach(cell -> named.put(quantity.cellName(cell), column(quantity, cell)));
    }
    return named;
  }

  private int column(Quantity quantity, int cell) {
    return requireNonNull(columns.get(quantity.nodes()[cell]));
  }

  /** One draw's value in each column. */
  public double[] row(int draw) {
    return values.read(draw, 0, summaries.length);
  }

  public Summary summary(int column) {
    return summaries[column];
  }

  public Summary summary(Quantity quantity, int cell) {
    return summaries[column(quantity, cell)];
  }

  /** For each quantity that is not finite in some draw, why, as far as one draw can show it. */
  public List<Diagnostic> failures() {
    List<Diagnostic> failures = new ArrayList<>();
    for (Quantity quantity : quantities) {
      for (int cell : quantity.definedCells()) {
        int draw = summary(quantity, cell).firstBroken();
        if (draw >= 0) {
          Diagnostic cause = model.explainer().explain(quantity.nodes()[cell], inputs(draw));
          failures.add(cause.note(Note.NO_VALUE_IN_DRAW, quantity.cellName(cell), draw + 1));
          break;
        }
      }
    }
    return failures;
  }

  /** A fit in which the forecast's random cells have their means and deviations over the draws. */
  public Fit completing(Fit fit) {
    boolean[] random = model.graph().dependents(model.forecast().randoms());
    List<Estimate> estimates = new ArrayList<>();
    for (Estimate estimate : fit.estimates()) {
      Quantity quantity = estimate.quantity();
      Estimate copy =
          new Estimate(
              quantity, estimate.role(), estimate.values().clone(), estimate.errors().clone());
      for (int cell : quantity.definedCells()) {
        if (random[quantity.nodes()[cell]]) {
          copy.values()[cell] = summary(quantity, cell).mean();
          copy.errors()[cell] = summary(quantity, cell).sd();
        }
      }
      estimates.add(copy);
    }
    return new Fit(
        fit.optimum(),
        fit.components(),
        estimates,
        Stream.concat(fit.doubts().stream(), failures().stream()).toList());
  }

  @Override
  public void close() {
    values.close();
  }
}
