package org.yearclass.internal.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.data.Inputs;
import org.yearclass.internal.data.Table;
import org.yearclass.internal.draws.Draws;
import org.yearclass.internal.draws.Projection;
import org.yearclass.internal.draws.Summary;
import org.yearclass.internal.fit.Estimate;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.mcmc.Stationarity;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Estimated;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Parameters;
import org.yearclass.internal.model.Quantity;
import org.yearclass.internal.text.Message;

/** The files that hold draws and their summaries. */
public final class DrawFiles {
  private static final List<String> POSITION = List.of(".chain", ".iteration", ".draw");

  private DrawFiles() {}

  static List<String> headers(List<String> first, Collection<String> more) {
    return Stream.concat(first.stream(), more.stream()).toList();
  }

  static ResultFolder.Content byDraw(
      Draws draws, Collection<String> columns, BiConsumer<Csv, Integer> fields) {
    return Csv.table(
        headers(POSITION, columns),
        csv -> {
          for (int draw = 0; draw < draws.count(); draw++) {
            fields.accept(
                csv.numbers(draw / draws.perChain() + 1, draw % draws.perChain() + 1, draw + 1),
                draw);
            csv.end();
          }
        });
  }

  /** Stages them; {@code fit} adds the estimates to the tables, if there is one. */
  public static void stage(ResultFolder folder, Projection projection, @Nullable Fit fit) {
    Map<String, Integer> columns = projection.columnsByName();
    folder.stage(
        "draws.csv",
        byDraw(
            projection.draws(),
            columns.keySet(),
            (csv, draw) -> {
              double[] row = projection.row(draw);
              columns.values().forEach(column -> csv.numbers(row[column]));
            }));
    folder.stage(
        "summary.csv",
        byCell(
            projection,
            List.of("name", "mean", "sd", "q2.5", "q50", "q97.5", "rhat", "ess_bulk", "ess_tail"),
            each ->
                List.of(
                    join(
                        new double[] {each.mean(), each.sd()},
                        each.quantiles(Summary.INTERVAL),
                        each.rhat(),
                        each.bulkSize(),
                        each.tailSize()))));
    folder.stage(
        "monte-carlo-errors.csv",
        byCell(
            projection,
            List.of("name", "mcse_mean", "mcse_q2.5", "mcse_q50", "mcse_q97.5"),
            each -> List.of(each.errors())));
    folder.stage(
        "chain-diagnostics.csv",
        byCell(
            projection,
            List.of(
                "name",
                "chain",
                "autocorrelation",
                "geweke_z",
                "stationary_from",
                "stationarity_p",
                "relative_halfwidth"),
            DrawFiles::chainRows));
    tables(projection, fit).stage(folder);
    decisions(folder, projection);
  }

  private static double[] join(double[] first, double[] second, double... third) {
    return Stream.of(first, second, third).flatMapToDouble(Arrays::stream).toArray();
  }

  private static List<double[]> chainRows(Summary summary) {
    List<double[]> rows = new ArrayList<>();
    for (Stationarity chain : summary.chains()) {
      rows.add(
          new double[] {
            rows.size() + 1,
            chain.autocorrelation(),
            chain.geweke(),
            chain.stationaryFrom(),
            chain.pValue(),
            chain.halfwidth()
          });
    }
    return rows;
  }

  private static ResultFolder.Content byCell(
      Projection projection, List<String> headers, Function<Summary, List<double[]>> rows) {
    return Csv.table(
        headers,
        csv ->
            projection
                .columnsByName()
                .forEach(
                    (name, column) ->
                        rows.apply(projection.summary(column))
                            .forEach(row -> csv.text(name).numbers(row).end())));
  }

  private static Tables tables(Projection projection, @Nullable Fit fit) {
    Map<String, Double> estimates = new HashMap<>();
    for (Estimate estimate : fit == null ? List.<Estimate>of() : fit.estimates()) {
      Arrays.stream(estimate.quantity().definedCells())
          .forEach(
              cell -> estimates.put(estimate.quantity().cellName(cell), estimate.values()[cell]));
    }
    Tables tables = new Tables(List.of("mean", "sd", "q2.5", "q50", "q97.5", "estimate"));
    Model model = projection.model();
    for (Quantity quantity :
        Stream.concat(model.reported().stream(), model.forecast().reported().stream()).toList()) {
      tables.add(
          quantity,
          cell -> {
            Summary each = projection.summary(quantity, cell);
            return join(
                new double[] {each.mean(), each.sd()},
                each.quantiles(Summary.INTERVAL),
                estimates.getOrDefault(quantity.cellName(cell), Double.NaN));
          });
    }
    return tables;
  }

  /** One long table of all that the forecast reports, with a column for each dimension. */
  public static void decisions(ResultFolder folder, Projection projection) {
    Model model = projection.model();
    List<Quantity> quantities = model.forecast().reported();
    if (quantities.isEmpty()) {
      return;
    }
    List<Dimension> axes =
        quantities.stream().flatMap(each -> each.shape().axes().stream()).distinct().toList();
    List<String> headers = new ArrayList<>(List.of("quantity"));
    axes.forEach(axis -> headers.add(axis.name()));
    headers.addAll(List.of("probability", "mean"));
    folder.stage(
        "decisions.csv",
        Csv.table(
            headers(headers, projection.probabilities().stream().map(Summary::heading).toList()),
            csv -> {
              for (Quantity quantity : quantities) {
                boolean event = quantity.isEvent(model.graph());
                for (int cell : quantity.definedCells()) {
                  Summary each = projection.summary(quantity, cell);
                  List<String> labels = quantity.shape().labels(cell);
                  csv.text(quantity.name());
                  axes.stream()
                      .map(quantity.shape().axes()::indexOf)
                      .forEach(at -> csv.text(at < 0 ? "" : labels.get(at)));
                  csv.numbers(event ? each.mean() : Double.NaN, each.mean())
                      .numbers(each.quantiles(projection.probabilities()))
                      .end();
                }
              }
            }));
  }

  /** The draws in a CSV file with a column for each estimated cell, taken as one chain. */
  public static Draws read(Path file, Parameters parameters) {
    List<Estimated> cells = parameters.estimated();
    Table table = new Inputs().table(file, null, cells.stream().map(Estimated::name).toList());
    int[] columns = cells.stream().mapToInt(cell -> table.required(cell.name(), null)).toArray();
    List<double[]> points = new ArrayList<>();
    for (Table.Row row : table.rows()) {
      double[] point =
          Arrays.stream(columns).mapToDouble(column -> table.number(row, column)).toArray();
      for (int i = 0; i < point.length; i++) {
        Estimated cell = cells.get(i);
        if (!cell.bounds().contains(point[i])) {
          throw Message.CONSTRAINT.error(
              table.span(row, columns[i]),
              cell.name(),
              point[i],
              cell.bounds(),
              cell.span().place());
        }
      }
      points.add(point);
    }
    if (points.isEmpty()) {
      throw Message.NO_VALUES.error(null, file);
    }
    return new Draws(points.size(), 1, points::get);
  }
}
